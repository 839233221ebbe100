-- reheat_save, and what a stored run keeps.
BEGIN;
SELECT no_plan();

INSERT INTO reheat_line (line_id, charge_transfer, discharge_transfer) VALUES ('L', '30 s', '45 s');
INSERT INTO reheat_furnace (line_id, furnace_id, capacity, fuel_price_per_gj)
VALUES ('L', 'A', 4, 9), ('L', 'B', 4, 9), ('L', 'spare', 2, 9);
INSERT INTO reheat_plan (plan_id, line_id, name, starts_at)
VALUES (1, 'L', 'Monday', '2026-03-02 06:00+00'), (2, 'L', 'empty', '2026-03-02 06:00+00');
INSERT INTO reheat_billet (plan_id, seq, billet_id, grade, thickness_mm, width_mm, length_mm,
                           arrives_at, arrival_temp_c, heating_time, rolling_time, allowed_furnaces)
SELECT 1, 10 * i, 'b' || i, 'S235', 200, 1000, 5000,
       CASE WHEN i > 1 THEN timestamptz '2026-03-02 06:00+00' + i * interval '2 min' END,
       CASE WHEN i > 1 THEN 600 END, '1 hour', '2 min', '{A,B}'
FROM generate_series(1, 6) i;
UPDATE reheat_billet SET charged_furnace_id = 'B', charged_at = '2026-03-02 05:58+00' WHERE seq = 10;
INSERT INTO reheat_mill_stop VALUES
    ('L', '2026-03-02 06:10+00', '2026-03-02 06:20+00', 'roll change'),
    ('L', '2026-03-01 06:10+00', '2026-03-01 06:20+00', 'the day before'),
    ('other', '2026-03-02 06:10+00', '2026-03-02 06:20+00', 'another line');
INSERT INTO reheat_outage VALUES
    ('L', 'spare', '2026-03-02 05:00+00', '2026-03-02 09:00+00', 'relining');

SELECT reheat_save(1, seed => 7) AS run \gset

SELECT results_eq(
    $$SELECT seq, billet_id, furnace_id, furnace_seq, charge_at, discharge_at, wait, residence,
             heating_time, charge_temp_c, fuel_m3, energy_gj, total_fuel_m3, mu1, mu2, status
      FROM reheat_current_schedule WHERE plan_id = 1 ORDER BY rolling_seq$$,
    'SELECT * FROM reheat_schedule(1, seed => 7)',
    'the stored rows are those of reheat_schedule');
SELECT is(to_jsonb(jsonb_populate_record(NULL::reheat_summary_row, to_jsonb(r))) - 'elapsed',
          (SELECT to_jsonb(s) - 'elapsed' FROM reheat_summary(1, seed => 7) s),
          'the run has every column of reheat_summary, with the same value')
FROM reheat_run r;
SELECT results_eq(
    'SELECT baseline_fuel_m3, baseline_co2_t, baseline_cost, baseline_mu1, baseline_mu2
     FROM reheat_run',
    $$SELECT fuel_m3, co2_t, cost, mu1, mu2 FROM reheat_summary(1, algorithm => 'in_turn')$$,
    'its baseline is furnaces in turn');
SELECT results_eq(
    'SELECT objective, algorithm, seed, time_limit, as_of, options, publish, plan_name, line_id,
            starts_at, charge_transfer, discharge_transfer, under_way FROM reheat_run',
    $$VALUES ('fuel', 'de_tabu', 7::bigint, NULL::interval, timestamptz '2026-03-02 05:58+00',
              jsonb '{}', true, 'Monday', 'L', timestamptz '2026-03-02 05:58+00',
              interval '30 s', interval '45 s', true)$$,
    'it keeps its arguments, with the latest fact for as_of, and its plan and line');
SELECT is(ends_at, (SELECT max(discharge_at) FROM reheat_run_billet) + interval '165 s',
          'it ends when the last billet has been rolled')
FROM reheat_run;
SELECT is(next_event_at, (SELECT min(charge_at) FROM reheat_run_billet WHERE seq > 10),
          'its next event is the first that is not recorded')
FROM reheat_run;
SELECT results_eq(
    'SELECT grade, round(mass_kg), arrives_at, arrival_temp_c, target_temp_c, max_residence,
            charge_recorded, discharge_recorded
     FROM reheat_run_billet WHERE rolling_seq <= 2 ORDER BY rolling_seq',
    $$VALUES ('S235', 7850::float8, NULL, 25::float8, 1200::float8, interval '3 hours', true, false),
             ('S235', 7850, timestamptz '2026-03-02 06:04+00', 600, 1200, '3 hours', false, false)$$,
    'billets are stored with their defaults filled in, and their facts marked');
SELECT results_eq(
    'SELECT furnace_id, reason FROM reheat_run_window ORDER BY window_seq',
    $$VALUES ('spare', 'relining'), (NULL, 'roll change')$$,
    'only the windows that overlap the run are stored');
SELECT results_eq(
    $$SELECT billets, fuel_m3, settings ->> 'capacity' FROM reheat_run_furnace
      WHERE furnace_id = 'spare'$$,
    $$VALUES (0, 0::float8, '2')$$, 'an unused furnace is stored too');

SELECT reheat_save(1, 'makespan', 'in_turn', time_limit => '1 s', publish => false) AS what_if \gset
SELECT is(run_id, :run::bigint, 'a what-if does not become current') FROM reheat_current_run;
SELECT is(time_limit, '1 s', 'but is stored') FROM reheat_run WHERE run_id = :what_if;
UPDATE reheat_run SET publish = true WHERE run_id = :what_if;
SELECT results_eq('SELECT DISTINCT run_id FROM reheat_current_schedule',
                  format('VALUES (%s::bigint)', :what_if), 'it can be published later');

CREATE FUNCTION pg_temp.parts(bigint) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT t::text FROM reheat_run t WHERE run_id = $1
    UNION ALL SELECT t::text FROM reheat_run_billet t WHERE run_id = $1
    UNION ALL SELECT t::text FROM reheat_run_furnace t WHERE run_id = $1
    UNION ALL SELECT t::text FROM reheat_run_heat t WHERE run_id = $1
    UNION ALL SELECT t::text FROM reheat_run_window t WHERE run_id = $1 $$;
CREATE TEMP TABLE kept AS SELECT pg_temp.parts(:run);
SELECT is(count(*), 1 + 6 + 3 + 39 + 2::bigint, 'a run has all its parts') FROM kept;
DELETE FROM reheat_run WHERE run_id = :what_if;
SELECT is_empty(format('SELECT pg_temp.parts(%s)', :what_if), 'deleting a run removes them');
SELECT is(run_id, :run::bigint, 'and the one before is current again') FROM reheat_current_run;

SELECT reheat_save(2) AS empty \gset
SELECT results_eq('SELECT billets, is_stale FROM reheat_current_run WHERE plan_id = 2',
                  'VALUES (0, false)', 'a plan without billets gets a run without rows');

ALTER TABLE reheat_run ADD saved_by name NOT NULL DEFAULT current_user;
ALTER TABLE reheat_run_billet ADD note text NOT NULL DEFAULT 'unseen';
SELECT reheat_save(1) AS widened \gset
SELECT results_eq(
    format('SELECT DISTINCT saved_by::text COLLATE "default", note
            FROM reheat_run JOIN reheat_run_billet USING (run_id) WHERE run_id = %s', :widened),
    $$VALUES (current_user::text COLLATE "default", 'unseen')$$,
    'columns that a user adds take their defaults');
SELECT is(count(*), 6::bigint, 'and the views still work')
FROM reheat_current_schedule WHERE run_id = :widened;
ALTER TABLE reheat_run DROP saved_by;
ALTER TABLE reheat_run_billet DROP note;

SELECT lives_ok('SELECT reheat_save(reheat_sample_plan(5))', 'a plan can be made and saved at once');
SELECT is(is_stale, false, 'and is then not stale') FROM reheat_current_run WHERE plan_id > 2;

SELECT throws_ok('SELECT reheat_save(404)', 'P0002', NULL, 'an unknown plan is refused');
SELECT throws_ok('SELECT reheat_save(1, publish => NULL)', '22004', 'publish must not be null');
SELECT throws_ok($$SELECT reheat_save(1, options => '{"x": 1}')$$, '22023', NULL,
                 'an unknown option is refused');

DELETE FROM reheat_plan;
DELETE FROM reheat_furnace;
DELETE FROM reheat_line;
DELETE FROM reheat_mill_stop;
DELETE FROM reheat_outage;
SELECT bag_eq(format('SELECT pg_temp.parts(%s)', :run), 'TABLE kept',
              'a run outlives its plan, furnaces and line');
SELECT is_empty('TABLE reheat_current_run', 'but a deleted plan has no current run');
TRUNCATE reheat_run;
SELECT is_empty(format('SELECT pg_temp.parts(%s)', :run), 'TRUNCATE removes the parts too');

SELECT * FROM finish();
ROLLBACK;
