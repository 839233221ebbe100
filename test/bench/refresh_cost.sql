-- What a call of reheat_refresh that finds nothing to do costs, beside one that solves a plan.
SET client_min_messages = warning;
CREATE TEMP TABLE timed (turn serial, situation text, ms float8);

-- This backend's processor time, which other work on the machine does not add to.
CREATE FUNCTION pg_temp.cpu_ms() RETURNS float8
RETURN split_part(pg_read_file('/proc/self/schedstat'), ' ', 1)::float8 / 1e6;

-- The mean over a second's worth of calls, after one to warm up.
CREATE PROCEDURE pg_temp.time_refresh(situation text, before text DEFAULT 'SELECT')
LANGUAGE plpgsql AS $$
DECLARE
    began float8;
    calls int := 0;
BEGIN
    CALL reheat_refresh();
    began := pg_temp.cpu_ms();
    WHILE pg_temp.cpu_ms() - began < 1000 LOOP
        EXECUTE before;
        CALL reheat_refresh();
        calls := calls + 1;
    END LOOP;
    INSERT INTO timed (situation, ms) VALUES (situation, (pg_temp.cpu_ms() - began) / calls);
END
$$;

SELECT reheat_sample_plan() AS live \gset
UPDATE reheat_plan SET auto_refresh = true;
CALL pg_temp.time_refresh('solving the live plan afresh', 'DELETE FROM reheat_run');
SELECT pg_size_pretty((SELECT sum(pg_column_size(t.*)) FROM reheat_run t)
                      + (SELECT sum(pg_column_size(t.*)) FROM reheat_run_billet t)
                      + (SELECT sum(pg_column_size(t.*)) FROM reheat_run_furnace t)
                      + (SELECT sum(pg_column_size(t.*)) FROM reheat_run_heat t)) AS rows_of_one_run;
CALL pg_temp.time_refresh('the live plan alone, unchanged');

-- The old plans are copies of the live one. Their runs are copies too, without rows, which a
-- refresh does not read.
INSERT INTO reheat_plan (plan_id, line_id, starts_at)
SELECT i, line_id, starts_at FROM reheat_plan, generate_series(1, 20000) i;
INSERT INTO reheat_billet (plan_id, seq, billet_id, grade, thickness_mm, width_mm, length_mm,
                           mass_kg, arrives_at, arrival_temp_c, target_temp_c, heating_time,
                           max_residence, rolling_time)
SELECT i, seq, billet_id, grade, thickness_mm, width_mm, length_mm, mass_kg, arrives_at,
       arrival_temp_c, target_temp_c, heating_time, max_residence, rolling_time
FROM generate_series(1, 20000) i, reheat_billet ORDER BY i;
INSERT INTO reheat_run
SELECT copy.*
FROM reheat_run r, generate_series(1, 20000) i,
     jsonb_populate_record(r, jsonb_build_object('run_id', -i, 'plan_id', i,
                                                 'created_at', r.ends_at)) copy;
VACUUM ANALYZE;
CALL pg_temp.time_refresh('and 20,000 old plans with auto_refresh off');

UPDATE reheat_plan SET auto_refresh = true;
VACUUM ANALYZE reheat_plan;
CALL pg_temp.time_refresh('and 20,000 old plans with auto_refresh left on');

UPDATE reheat_run SET created_at = now();
VACUUM ANALYZE reheat_run;
CALL pg_temp.time_refresh('and 20,000 unchanged plans that were all solved this week');

SELECT situation, round(ms::numeric, 2) AS ms,
       round((ms / (SELECT ms FROM timed WHERE turn = 2))::numeric, 1) AS times_alone,
       round((ms / (SELECT ms FROM timed WHERE turn = 1))::numeric, 4) AS of_one_solve
FROM timed ORDER BY turn;
SELECT count(*) = 20001 AS nothing_was_solved_again FROM reheat_run;
