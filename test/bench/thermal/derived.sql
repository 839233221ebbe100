-- The default call with derived heating times and conduction cooling, against the same billets
-- with those times as their own and the paper's cooling. No two billets have the same size.
\ir timer.sql

CREATE FUNCTION pg_temp.share(seq int, salt int) RETURNS float8
RETURN (hashint4extended(seq, salt) & 1048575) / 1048576.0;

CREATE FUNCTION pg_temp.compare(billets int, variety int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    plan CONSTANT bigint := reheat_sample_plan(billets, 0.2);
    tries CONSTANT int := CASE WHEN billets < 1000 THEN 3 ELSE 1 END;
    solving CONSTANT text := format('SELECT count(*) FROM reheat_schedule(%s)', plan);
    tabulating numeric;
    derived numeric;
    plain numeric;
BEGIN
    TRUNCATE reheat_furnace_zone, reheat_grade;
    UPDATE reheat_line SET cooling_model = 'conduction';
    UPDATE reheat_billet
    SET thickness_mm = 150 + 150 * pg_temp.share(seq, 1), width_mm = 300 + 1700 * pg_temp.share(seq, 2),
        target_temp_c = CASE variety WHEN 2 THEN target_temp_c
                                     WHEN 3 THEN 1150 + 80 * pg_temp.share(seq, 3) END,
        mass_kg = NULL, heating_time = NULL, max_residence = '6 hours'
    WHERE plan_id = plan;
    IF variety > 1 THEN
        INSERT INTO reheat_grade (grade, steel) VALUES ('X65', 'stainless');
        INSERT INTO reheat_furnace_zone (line_id, furnace_id, seq, length_mm, temp_c)
        SELECT 'sample', 'F' || k, seq, 10000, temp_c + CASE variety WHEN 3 THEN 5 * k ELSE 0 END
        FROM generate_series(1, 3) k, unnest('{950,1200,1290,1260}'::int[]) WITH ORDINALITY z (temp_c, seq);
    END IF;
    tabulating := pg_temp.seconds(format('SELECT count(*) FROM reheat_billet_heating(%s)', plan), tries);
    derived := pg_temp.seconds(solving, tries);

    UPDATE reheat_billet b SET heating_time = h.heating_time
    FROM reheat_billet_heating(plan) h
    WHERE b.plan_id = plan AND b.billet_id = h.billet_id AND h.furnace_id = 'F2';
    UPDATE reheat_line SET cooling_model = 'exponential';
    plain := pg_temp.seconds(solving, tries);

    RETURN format('| %s | %s | %s | %s | %s | %s |', billets,
                  (ARRAY['sizes', 'sizes and four grades, one stainless, in zoned furnaces',
                         'as above, and each billet''s target and each furnace''s zones'])[variety],
                  round(plain, 2), round(derived, 2), round(tabulating, 2), round(derived / plain, 2));
END
$$;

\echo '| billets | what differs | plain, s | derived, s | of that, tabulating, s | ratio |'
\echo '|--:|---|--:|--:|--:|--:|'
SELECT format('SELECT pg_temp.compare(%s, %s)', billets, variety)
FROM unnest('{120,5000}'::int[]) billets, generate_series(1, 3) variety ORDER BY billets, variety \gexec
