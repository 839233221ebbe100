-- reheat_refresh inside one transaction. test/server/refresh.sh has commits and other sessions.
BEGIN;
SET client_min_messages = error;
SELECT no_plan();

SELECT reheat_sample_plan(6) AS good, reheat_sample_plan(6) AS bad, reheat_sample_plan(6) AS manual
\gset
UPDATE reheat_plan SET auto_refresh = plan_id <> :manual;

-- Refreshes, and returns the plans that got a run.
CREATE FUNCTION pg_temp.refreshed(clock timestamptz DEFAULT NULL) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    last_run constant bigint := (SELECT coalesce(max(run_id), 0) FROM reheat_run);
BEGIN
    CALL reheat_refresh(as_of => clock);
    RETURN ARRAY(SELECT plan_id FROM reheat_run WHERE run_id > last_run ORDER BY run_id);
END
$$;

SELECT is(pg_temp.refreshed(), ARRAY[:good, :bad], 'the auto_refresh plans get a first run');
SELECT is(pg_temp.refreshed(), '{}', 'unchanged plans get no second, though their times are past');
SELECT run_id AS first_run FROM reheat_current_run WHERE plan_id = :good \gset
UPDATE reheat_billet SET mass_kg = mass_kg + 1 WHERE plan_id IN (:good, :manual);
SELECT is(pg_temp.refreshed(), ARRAY[:good], 'an edited plan is solved again');
SELECT is(options, jsonb_build_object('start_run', :first_run, 'move_threshold', 0.05),
          'from its current run')
FROM reheat_current_run WHERE plan_id = :good;

UPDATE reheat_plan SET refresh_arguments =
    '{"objective": "co2", "time_limit": "10 ms", "options": {"move_threshold": 0}}'
WHERE plan_id = :good;
SELECT is(pg_temp.refreshed(), ARRAY[:good], 'new refresh_arguments are a change');
SELECT results_eq(
    format($$SELECT objective, time_limit, options -> 'move_threshold'
             FROM reheat_current_run WHERE plan_id = %s$$, :good),
    $$VALUES ('co2', interval '10 ms', jsonb '0')$$, 'and are used');
DELETE FROM reheat_run WHERE plan_id = :good;
SELECT is(pg_temp.refreshed(), ARRAY[:good], 'a move_threshold does not stand in a first run''s way');

-- Failures.
SELECT run_id AS last_good FROM reheat_current_run WHERE plan_id = :bad \gset
UPDATE reheat_billet SET due_at = '2026-03-02 06:05+00' WHERE plan_id = :bad AND seq = 2;
UPDATE reheat_plan SET refresh_arguments = '{}' WHERE plan_id = :good;
SELECT is(pg_temp.refreshed(), ARRAY[:good], 'an impossible plan does not stop another');
SELECT results_eq(
    format('SELECT run_id, is_stale FROM reheat_current_run WHERE plan_id = %s', :bad),
    format('VALUES (%s::bigint, true)', :last_good), 'it keeps its last good run, marked stale');
CALL reheat_refresh();
SELECT results_eq(
    'SELECT plan_id, sqlstate, detail IS NOT NULL, attempts, ended_at FROM reheat_refresh_log',
    format($$VALUES (%s, 'RH001', true, 1::bigint, NULL::timestamptz)$$, :bad),
    'it is logged once, and the same inputs are not tried again');
UPDATE reheat_refresh_log SET last_failed_at = last_failed_at - interval '61 min';
CALL reheat_refresh();
SELECT results_eq('SELECT attempts FROM reheat_refresh_log', 'VALUES (2::bigint)',
                  'but for once an hour');
UPDATE reheat_billet SET mass_kg = mass_kg + 1 WHERE plan_id = :bad AND seq = 6;
CALL reheat_refresh();
SELECT results_eq('SELECT attempts FROM reheat_refresh_log', 'VALUES (3::bigint)',
                  'an edit that leaves the same error adds no row');

CREATE TEMP VIEW failures AS
SELECT string_agg(sqlstate || CASE WHEN ended_at IS NULL THEN ' lasts' ELSE '' END, ', '
                  ORDER BY log_id) AS told
FROM reheat_refresh_log;
UPDATE reheat_plan SET refresh_arguments = '{"time_limit": "soon"}' WHERE plan_id = :bad;
CALL reheat_refresh();
SELECT is(told, 'RH001, 22007 lasts', 'another error is another row') FROM failures;
UPDATE reheat_plan SET refresh_arguments = '{}' WHERE plan_id = :bad;
UPDATE reheat_billet SET due_at = NULL, mass_kg = mass_kg - (seq = 6)::int WHERE plan_id = :bad;
SELECT is(pg_temp.refreshed(), '{}', 'a plan that is put back as it was needs no run');
SELECT is(told, 'RH001, 22007', 'and its failure is over') FROM failures;

DELETE FROM reheat_refresh_log;
UPDATE reheat_plan SET refresh_arguments = '{"options": [1]}' WHERE plan_id = :bad;
CALL reheat_refresh();
UPDATE reheat_plan SET refresh_arguments = '{}', line_id = 'gone' WHERE plan_id = :bad;
CALL reheat_refresh();
SELECT is(told, '22023, P0002 lasts', 'bad options and a missing line are logged') FROM failures;
DELETE FROM reheat_plan WHERE plan_id = :bad;
CALL reheat_refresh();
SELECT is(told, '22023, P0002', 'deleting a plan ends its failure') FROM failures;

-- The clock.
UPDATE reheat_billet b SET charged_furnace_id = s.furnace_id, charged_at = s.charge_at
FROM reheat_current_schedule s
WHERE (s.plan_id, s.billet_id) = (b.plan_id, b.billet_id) AND b.plan_id = :good AND b.seq = 1;
SELECT max(charged_at) AS began FROM reheat_billet \gset
SELECT is(pg_temp.refreshed(:'began'), ARRAY[:good], 'a recorded fact is a change');
SELECT next_event_at AS next FROM reheat_current_run WHERE plan_id = :good \gset
SELECT is(pg_temp.refreshed(:'next'), '{}', 'a plan under way rests until its next event');
SELECT is(pg_temp.refreshed(timestamptz :'next' + '5 min'), ARRAY[:good],
          'and is solved again once that is late');
SELECT results_eq(
    format('SELECT as_of, next_event_at >= as_of, is_stale, is_overtaken FROM reheat_current_run
            WHERE plan_id = %s', :good),
    format($$VALUES (timestamptz %L + '5 min', true, false, true)$$, :'next'),
    'as of the clock, while is_overtaken goes by the real one');
UPDATE reheat_billet b
SET charged_furnace_id = s.furnace_id, charged_at = s.charge_at, discharged_at = s.discharge_at
FROM reheat_current_schedule s WHERE (s.plan_id, s.billet_id) = (b.plan_id, b.billet_id);
SELECT is(pg_temp.refreshed(), ARRAY[:good], 'a finished plan gets a last run');
SELECT is(pg_temp.refreshed(), '{}', 'which the clock never overtakes');

-- A slow plan.
SELECT reheat_sample_plan(40) AS slow, reheat_sample_plan(5) AS quick \gset
UPDATE reheat_plan SET auto_refresh = true, refresh_arguments = CASE plan_id
    WHEN :slow THEN jsonb '{"time_limit": "50 min"}' ELSE '{}' END
WHERE plan_id IN (:slow, :quick);
CALL reheat_refresh(plan_limit => '200 ms');
SELECT results_eq(
    format('SELECT plan_id FROM reheat_run WHERE plan_id >= %s ORDER BY run_id', :slow),
    ARRAY[:quick, :slow], 'a slow plan goes last, and plan_limit cuts it short');
UPDATE reheat_plan SET refresh_arguments = '{"options": {"generations": 1000000}}'
WHERE plan_id = :slow;
CALL reheat_refresh(plan_limit => '200 ms');
SELECT results_eq(
    format('SELECT stop_reason, is_stale FROM reheat_current_run WHERE plan_id = %s', :slow),
    $$VALUES ('time_limit', false)$$, 'as it does a long count of work');

-- Old plans are checked in turns.
DELETE FROM reheat_plan;
INSERT INTO reheat_plan (plan_id, line_id, starts_at, auto_refresh)
SELECT i, 'sample', '2020-01-01', true FROM generate_series(1, 510) i;
SELECT is(cardinality(pg_temp.refreshed()), 500, 'a call that cannot commit takes 500 plans');
SELECT is(cardinality(pg_temp.refreshed()), 10, 'and the next takes the rest');
UPDATE reheat_run SET created_at = '2020-01-02';
SELECT results_eq(
    'SELECT plan_id FROM generate_series(11, 16) turn, reheat__plans_to_check(turn) ORDER BY 1',
    'SELECT plan_id FROM reheat_plan ORDER BY 1', 'six turns check each of 510 old plans once');
DELETE FROM reheat_plan WHERE plan_id > 100;
UPDATE reheat_plan SET starts_at = '2020-01-02' WHERE plan_id = 7;
SELECT is(pg_temp.refreshed(), '{7}', 'up to 100 are all checked in each call');

SELECT throws_ok(format('CALL reheat_refresh(%s)', arguments), '22023', NULL, 'refuses ' || arguments)
FROM unnest(ARRAY[$$'0'$$, $$'-1 s'$$, $$'1 month'$$, $$'400 days'$$, $$as_of => 'infinity'$$])
     AS arguments;

SELECT * FROM finish();
ROLLBACK;
