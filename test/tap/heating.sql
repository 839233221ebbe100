-- Grades, derived heating times and conduction cooling in plans.
BEGIN;
\ir support/small_plan.sql
SELECT no_plan();

-- Grades.
SELECT pg_temp.small_plan(4);
UPDATE reheat_furnace SET scale_fraction = 0, door_open_time = '0', water_flow_t_h = 0, wall_area_m2 = 0;
UPDATE reheat_line SET ambient_temp_c = 20;
INSERT INTO reheat_grade VALUES ('304', 'stainless', NULL), ('X65', 'carbon', 800);
UPDATE reheat_billet SET grade = (ARRAY['304', 'X65', 'X65', 'unheard of'])[seq];
UPDATE reheat_billet SET target_temp_c = 400 WHERE seq = 3;

SELECT is(string_agg(concat_ws(' ', steel, target_temp_c, source), ', ' ORDER BY seq),
          'stainless 1200 billet, carbon 800 billet, carbon 400 billet, carbon 1200 billet',
          'a target is the billet''s, the grade''s or 1200, and an unknown grade is carbon steel')
FROM reheat_billet_heating(1);
-- Each weighs 15,700 kg, and a m³ of fuel leaves 24,440.32 kJ.
SELECT is(array_agg(round((fuel_m3 * 24440.32 / 15700)::numeric, 1) ORDER BY seq),
          '{634.4,561.6,201.3,827.1}', 'the fuel follows that steel''s enthalpy')
FROM reheat_schedule(1);

DELETE FROM reheat_grade;

-- The order of the sources.
SELECT pg_temp.small_plan(4, 2);
UPDATE reheat_billet SET heating_time = NULL WHERE seq > 1;
UPDATE reheat_billet SET grade = 'X65' WHERE seq = 3;
UPDATE reheat_billet SET thickness_mm = 250 WHERE seq = 4;
INSERT INTO reheat_standard_heating_time (line_id, grade, max_thickness_mm, heating_time)
VALUES ('L', '*', 220, '140 min'), ('L', 'X65', 240, '150 min'), ('other', '*', 300, '1 min');
INSERT INTO reheat_furnace_zone (line_id, furnace_id, seq, length_mm, temp_c)
VALUES ('L', 'F2', 30, 8000, 1260), ('L', 'F2', 10, 12000, 950), ('L', 'F2', 20, 20000, 1290);

SELECT is(string_agg(source, ' ' ORDER BY seq, furnace_id),
          'billet billet standard standard standard standard furnace_temp zones',
          'its own, then the standard one, then zones, then furnace_temp_c')
FROM reheat_billet_heating(1);
SELECT is(array_agg(heating_time ORDER BY seq), '{60 min,140 min,150 min}', 'and those are the times')
FROM reheat_billet_heating(1) WHERE furnace_id = 'F1' AND seq <= 3;
SELECT ok(heating_time BETWEEN direct AND 1.05 * direct, 'furnace_temp_c: just above the direct time')
FROM reheat_billet_heating(1), reheat_heating_time(250, 25, 1200, 1250, width_mm => 1000) direct
WHERE source = 'furnace_temp';
SELECT ok((SELECT core_c >= 1200 FROM reheat_heating_curve(
               250, 25, '{950,1290,1260}', ARRAY[0.3 * t, 0.5 * t, 0.2 * t], width_mm => 1000)
           ORDER BY elapsed DESC LIMIT 1) = enough, format('zones: %s of the time', share))
FROM reheat_billet_heating(1), (VALUES (1, true), (0.95, false)) c (share, enough),
     LATERAL (SELECT share * heating_time) stay (t)
WHERE source = 'zones';

-- A billet that waits must stay longer. By (15), 800 °C falls below 600 after 873.8 s.
SELECT pg_temp.small_plan(1);
INSERT INTO reheat_standard_heating_time (line_id, max_thickness_mm, min_charge_temp_c, heating_time)
VALUES ('L', 220, 600, '80 min');
DELETE FROM reheat_furnace_zone;
UPDATE reheat_billet SET heating_time = NULL, arrival_temp_c = 800;
SELECT is(pg_temp.solved(), 'A F1 0 80', 'charged at once, it is in the hot class');
SELECT is(pg_temp.solved(as_of => 14.55), 'A F1 14.55 94.55', 'and still is after 873 s');
SELECT is(pg_temp.solved(as_of => 15), 'A F1 15 155', 'later it needs the cold time');
SELECT is(string_agg(rule || ' ' || amount, ', '), 'heating_time 3600', 'the checker holds it to that')
FROM reheat_violations(1, pg_temp.slots('A F1 15 95'));
SELECT is(string_agg(rule || ' ' || amount, ', '), 'max_residence 60', 'and counts overstay from it')
FROM reheat_violations(1, pg_temp.slots('A F1 15 276'));

DELETE FROM reheat_standard_heating_time WHERE min_charge_temp_c < 600;
SELECT is(concat_ws(' ', source, standard_min_temp_c), 'furnace_temp 600',
          'below the table''s coldest row, conduction takes over')
FROM reheat_billet_heating(1, '15 min');
SELECT pg_temp.record('A', 'F1', 5);
SELECT is(concat_ws(' ', wait, source), '00:05:00 standard', 'a recorded charge is shown as it was')
FROM reheat_billet_heating(1, '15 min');
DELETE FROM reheat_standard_heating_time;

-- Conduction cooling, against the values in curves.sql.
SELECT pg_temp.small_plan(1);
UPDATE reheat_line SET cooling_model = 'conduction', ambient_temp_c = 20;
UPDATE reheat_billet
SET thickness_mm = 230, width_mm = 1e6, length_mm = 1e6, mass_kg = 20000, arrival_temp_c = 900;
SELECT ok(abs(charge_temp_c - mean) < 3, 'charged after minute ' || minute)
FROM (VALUES (10, 834.3), (30, 754.5), (60, 711.8), (120, 560.9), (240, 366.6)) e (minute, mean),
     reheat_schedule(1, as_of => pg_temp.at(minute));

-- Errors.
CREATE FUNCTION pg_temp.after(change text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_temp.small_plan(2, 2);
    DELETE FROM reheat_furnace_zone;
    DELETE FROM reheat_standard_heating_time;
    UPDATE reheat_billet SET heating_time = NULL;
    RETURN pg_temp.raised(change || '; SELECT reheat_schedule(1)');
END
$$;

SELECT alike(pg_temp.after(change), expected || '%', expected)
FROM (VALUES
    ('UPDATE reheat_billet SET target_temp_c = 1250 WHERE seq = 2',
     '22023 billet "B" cannot reach its target of 1250 C in furnace "F1"'),
    ($$INSERT INTO reheat_furnace_zone VALUES ('L', 'F2', 1, NULL, 9000, 1150)$$,
     '22023 billet "A" cannot reach its target of 1200 C in furnace "F2" The furnace''s last zone'),
    ($$INSERT INTO reheat_furnace_zone VALUES ('L', 'F2', 1, NULL, 9000, 1150);
       UPDATE reheat_billet SET allowed_furnaces = '{F1}'$$, 'nothing'),
    ($$INSERT INTO reheat_furnace_zone VALUES ('L', 'f2', 1, NULL, 9000, 1280)$$,
     '22023 reheat_furnace_zone names furnace "f2", which line "L" does not have'),
    ($$INSERT INTO reheat_furnace_zone SELECT 'L', 'F1', n, NULL, 900, 1280 FROM generate_series(1, 33) n$$,
     '54000 furnace "F1" has 33 zones, and the limit is 32'),
    ($$INSERT INTO reheat_furnace_zone SELECT 'L', 'F1', n, NULL, 900, 1280 FROM generate_series(1, 513) n$$,
     '54000 line "L" has 513 zones'),
    ($$INSERT INTO reheat_standard_heating_time SELECT 'L', '*', 0, 300, n, '1 h' FROM generate_series(1, 33) n$$,
     '54000 billet "A" has standard heating times for 33 charge temperatures'),
    ('UPDATE reheat_billet SET thickness_mm = 0.2',
     '22023 cannot derive a heating time for billet "A", which is 0.2 mm thick'),
    ($$INSERT INTO reheat_grade VALUES ('a', 'copper')$$, '23514'),
    ($$INSERT INTO reheat_grade VALUES ('a', 'carbon', 'NaN')$$, '23514'),
    ($$INSERT INTO reheat_furnace_zone VALUES ('L', 'F1', 1, NULL, 'Infinity', 1280)$$, '23514'),
    ($$INSERT INTO reheat_furnace_zone VALUES ('L', 'F1', 1, NULL, 9000, 1280, 70)$$, '23514'),
    ($$INSERT INTO reheat_standard_heating_time VALUES ('L', '*', 250, 200, 0, '1 h')$$, '23514'),
    ($$INSERT INTO reheat_standard_heating_time VALUES ('L', '*', 0, 200, 0, '1 month')$$, '23514')
) c (change, expected);
SELECT alike(pg_temp.raised('SELECT reheat_billet_heating(404)'), 'P0002%', 'no such plan');
SELECT pg_temp.small_plan(2, 2);
UPDATE reheat_billet SET heating_time = NULL, target_temp_c = 1300;
SELECT is(array_agg(billet_id), '{A,B}', 'reheat_check lists each target that is out of reach')
FROM reheat_check(1) WHERE rule = 'heating_time' AND severity = 'error';

-- A plan of sizes and temperatures alone.
SELECT reheat_sample_plan(24, 0.3) AS plan \gset
UPDATE reheat_billet SET heating_time = NULL, max_residence = NULL, mass_kg = NULL, target_temp_c = NULL
WHERE plan_id = :plan;
UPDATE reheat_line SET cooling_model = 'conduction';
CREATE TEMP TABLE solved AS
SELECT s.*, b.thickness_mm, b.width_mm, b.length_mm, b.arrival_temp_c, h.target_temp_c
FROM reheat_schedule(:plan) s
JOIN reheat_billet b ON b.plan_id = :plan AND b.billet_id = s.billet_id
JOIN reheat_billet_heating(:plan) h ON (h.billet_id, h.furnace_id) = (s.billet_id, s.furnace_id);

SELECT is(count(*) FILTER (WHERE status = 'feasible' AND residence >= heating_time), 24::bigint,
          'every billet is scheduled for at least its heating time')
FROM solved;
SELECT is_empty(format('SELECT * FROM reheat_violations(%s, ARRAY(SELECT (billet_id, furnace_id, '
                       'charge_at, discharge_at)::reheat_slot FROM solved))', :plan), 'within the rules');
SELECT ok(bool_and(heating_time BETWEEN direct AND 1.05 * direct),
          'each time follows the temperature at which the billet is charged')
FROM solved, reheat_heating_time(thickness_mm, charge_temp_c, target_temp_c, 1250,
                                 width_mm => width_mm) direct;
SELECT ok(bool_and(abs(charge_temp_c - direct) < 3), 'and each temperature its wait')
FROM solved, LATERAL (SELECT min(mean_c) FROM reheat_cooling_curve(
                 thickness_mm, arrival_temp_c, wait, 25, 1, width_mm, length_mm)) c (direct)
WHERE arrival_temp_c IS NOT NULL;

SELECT * FROM finish();
ROLLBACK;
