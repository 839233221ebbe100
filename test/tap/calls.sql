-- The solving functions wherever SQL can call them, and under the reheat.* settings.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

SELECT reheat_sample_plan(24, 0.3) AS sample \gset
CREATE MATERIALIZED VIEW expected AS SELECT * FROM reheat_schedule(:sample);
PREPARE expected AS TABLE expected ORDER BY seq;
PREPARE solved AS SELECT * FROM reheat_schedule(:sample);

REFRESH MATERIALIZED VIEW expected;
SELECT is(count(*), 24::bigint, 'in a materialised view') FROM expected;
SELECT results_eq('solved', 'expected', 'the same seed gives the same rows');
SELECT results_eq(format('SELECT (s).* FROM (SELECT reheat_schedule(%s) AS s) listed', :sample),
                  'expected', 'in a select list');
SELECT ok(abs(sum(fuel_m3) / max(total_fuel_m3) - 1) < 1e-12, 'the rows add up') FROM expected;
SELECT ok(s.fuel_m3 = (SELECT max(total_fuel_m3) FROM expected)
          AND s.baseline_fuel_m3 = t.fuel_m3
          AND abs(s.saving_percent - 100 * (1 - s.energy_gj / t.energy_gj)) < 1e-9
          AND s.floor_energy_gj <= s.energy_gj AND s.energy_gj <= t.energy_gj,
          'the summary is of that schedule, between the floor and furnaces in turn')
FROM reheat_summary(:sample) s, reheat_summary(:sample, algorithm => 'in_turn') t;

SELECT reheat_sample_plan(7, 0.3) AS tiny \gset
SELECT ok(s.stop_reason = 'optimal' AND s.floor_energy_gj / s.energy_gj BETWEEN 1 - 1e-8 AND 1,
          'a proved optimum is its own floor')
FROM reheat_summary(:tiny) s;
SELECT ok(t.floor_energy_gj <= s.energy_gj AND m.floor_energy_gj <= s.energy_gj,
          'but not that of another algorithm or objective')
FROM reheat_summary(:tiny) s, reheat_summary(:tiny, algorithm => 'in_turn') t,
     reheat_summary(:tiny, 'makespan') m;
DELETE FROM reheat_plan WHERE plan_id = :tiny;

SELECT count(reheat_sample_plan(n)) FROM generate_series(1, 5) n;
SELECT is(count(*), 39::bigint, 'in a lateral join over many plans')
FROM reheat_plan p, LATERAL reheat_schedule(p.plan_id, algorithm => 'in_turn');

SET LOCAL TimeZone = 'Pacific/Chatham';
SET LOCAL DateStyle = 'German';
SET LOCAL IntervalStyle = 'iso_8601';
SET LOCAL reheat.cpu_path = 'avx512';
SELECT results_eq('solved', 'expected', 'in another time zone, date style and CPU path');

CREATE TEMP TABLE kept AS TABLE expected;
ALTER TABLE reheat_billet ADD COLUMN customer text DEFAULT 'ACME';
ALTER TYPE reheat_schedule_row DROP ATTRIBUTE wait CASCADE, ADD ATTRIBUTE later int CASCADE;
SELECT results_eq(format('SELECT charge_at, mu2, later FROM reheat_schedule(%s)', :sample),
                  'SELECT charge_at, mu2, NULL::int FROM kept ORDER BY seq',
                  'with columns added to a table and a row type, and one missing from the row type');
ALTER TABLE reheat_line ALTER COLUMN ambient_temp_c TYPE numeric;
SELECT throws_ok(format('SELECT * FROM reheat_schedule(%s)', :sample), '42804', NULL,
                 'a column of another type is refused, not misread');
ALTER TABLE reheat_line ALTER COLUMN ambient_temp_c TYPE float8;

-- The caller's rights.
CREATE ROLE regress_reheat_caller;
GRANT EXECUTE ON FUNCTION reheat_schedule TO regress_reheat_caller;
SET LOCAL ROLE regress_reheat_caller;
SELECT throws_ok(format('SELECT * FROM reheat_schedule(%s)', :sample), '42501', NULL,
                 'a role that may not read the tables cannot solve');
SELECT throws_ok($$SET reheat.max_time = 0$$, '42501', NULL, 'nor lift the time cap');
SELECT throws_ok($$SET reheat.max_memory = 0$$, '42501', NULL, 'nor the memory cap');
RESET ROLE;
GRANT SELECT ON ALL TABLES IN SCHEMA public TO regress_reheat_caller;
ALTER TABLE reheat_plan ENABLE ROW LEVEL SECURITY;
SET LOCAL ROLE regress_reheat_caller;
SELECT throws_ok(format('SELECT * FROM reheat_schedule(%s)', :sample), 'P0002', NULL,
                 'a plan that row-level security hides does not exist');
RESET ROLE;

-- Limits.
SELECT reheat_sample_plan(600) AS large \gset
SELECT is(stop_reason, 'time_limit', 'a time limit ends the search')
FROM reheat_summary(:large, time_limit => '50 ms');
SELECT is(hurried.baseline_fuel_m3, unhurried.fuel_m3, 'but does not cut the baseline short')
FROM reheat_summary(:sample, time_limit => '1 us') hurried,
     reheat_summary(:sample, algorithm => 'in_turn') unhurried;
SET LOCAL reheat.max_memory = '64kB';
SELECT throws_ok(format('SELECT * FROM reheat_schedule(%s)', :large), '53400',
                 'call needs more memory than reheat.max_memory (64 kB)', 'the memory cap');
RESET reheat.max_memory;
SET LOCAL reheat.max_time = '100ms';
SELECT throws_ok(format($$SELECT * FROM reheat_schedule(%s, options => '{"generations": 1000000}')$$, :large),
                 '53400', 'call took longer than reheat.max_time (100 ms)', 'the time cap');
SET LOCAL reheat.max_time = '2s';
SELECT is(stop_reason, 'time_limit', 'a time limit past the cap is cut to fit')
FROM reheat_summary(:sample, algorithm => 'de_rand_1', time_limit => '1 day');
RESET reheat.max_time;

SET LOCAL transaction_read_only = on;
SELECT count(*) AS read_only FROM reheat_schedule(:sample), reheat_summary(:sample) \gset
SELECT count(*) AS problems FROM reheat_check(:sample) WHERE rule <> 'assumption' \gset
SELECT is(:read_only + :problems, 24, 'in a read-only transaction');

SELECT * FROM finish();
ROLLBACK;
