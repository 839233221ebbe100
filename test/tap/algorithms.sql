-- The paper's four algorithms, their options and reheat_convergence.
BEGIN;
SELECT no_plan();

SELECT reheat_sample_plan(30, 0.3) AS plan \gset
CREATE TEMP TABLE algorithm AS
SELECT unnest('{paper, de_rand_1, de_best_1, de_current_to_best_1}'::text[]) AS name;

CREATE FUNCTION pg_temp.fuel(plan bigint, algorithm text, options jsonb, seed int DEFAULT 0)
RETURNS float8 LANGUAGE sql
RETURN (SELECT fuel_m3 FROM reheat_summary(plan, 'fuel', algorithm, seed, options => options));

-- The settings are the printed ones.
SELECT is((SELECT evaluations FROM reheat_summary(:plan, algorithm => name)), 100 + 200 * 100::bigint,
          name || ' runs 200 generations of 100')
FROM algorithm WHERE name <> 'paper';

SELECT is((SELECT evaluations
           FROM reheat_summary(:plan, algorithm => 'paper', options => '{"generations": 3}')),
          100 + 3 * (100 + 100 + 10 * 20 * 50)::bigint,
          'paper scores 100 mutants, 100 trials, and 20 times 50 candidates for 10 members');

SELECT is((SELECT max(generation) FROM reheat_convergence(:plan, algorithm => 'paper',
              options => '{"population": 6, "tabu_iterations": 1}')), 200,
          'paper runs 200 generations');

SELECT is(pg_temp.fuel(:plan, name, '{"generations": 5}'),
          pg_temp.fuel(:plan, name, '{"generations": 5}' || printed),
          name || ' has the printed settings as its defaults')
FROM (VALUES ('de_rand_1', '{"f": 0.4, "cr": 0.7}'::jsonb), ('de_best_1', '{"f": 0.7, "cr": 0.4}'),
             ('de_current_to_best_1', '{"f": 0.6, "cr": 0.9}'),
             ('paper', '{"population": 100, "f_max": 0.8, "cr_const": 0.9, "cr_min": 0.1,
                         "cr_max": 0.8, "tabu_share": 0.1, "tabu_candidates": 50,
                         "tabu_tenure": 20, "tabu_iterations": 20}')) AS v(name, printed);

-- Each option is heard, and so is the seed.
SELECT isnt(pg_temp.fuel(:plan, name, base || change), pg_temp.fuel(:plan, name, base),
            format('%s changes what %s finds', change, name))
FROM (VALUES ('de_rand_1', '{"generations": 30}'::jsonb,
              ARRAY['{"f": 0.9}', '{"cr": 0.1}', '{"population": 10}']::jsonb[]),
             ('paper', '{"generations": 30, "tabu_share": 0}',
              ARRAY['{"f_max": 0.3}', '{"cr_min": 0.7}', '{"cr_max": 0.2}',
                    '{"tabu_share": 0.01}']::jsonb[]),
             ('paper', '{"generations": 1, "tabu_candidates": 3}',
              ARRAY['{"tabu_candidates": 5}', '{"tabu_tenure": 0}',
                    '{"tabu_iterations": 2}']::jsonb[])) AS v(name, base, changes),
    unnest(changes) AS change;

SELECT isnt(pg_temp.fuel(:plan, name, '{"generations": 2}', 1),
            pg_temp.fuel(:plan, name, '{"generations": 2}', 2), name || ' follows the seed')
FROM algorithm;

SELECT throws_ok(format($$SELECT reheat_summary(%s, %L, %L, options => %L)$$,
                        :plan, objective, name, options), '22023', message, options)
FROM (VALUES
    ('fuel', 'paper', '{"f": 0.5}', 'option "f" would have no effect'),
    ('fuel', 'de_rand_1', '{"tabu_share": 0.5}', 'option "tabu_share" would have no effect'),
    ('fuel', 'in_turn', '{"population": 10}', 'option "population" would have no effect'),
    ('fuel', 'paper', '{"c1": 1}', 'option "c1" would have no effect'),
    ('fuel', 'paper', '{"population": 5}',
     'option "population" must be a whole number from 6 to 1000, but is 5'),
    ('fuel', 'paper', '{"cr_min": 0.9}', 'option "cr_min" must not be above option "cr_max"'),
    ('matching', 'paper', '{"c2": -1}', 'option "c2" must be a number from 0 to 1000, but is -1'),
    ('matching', 'paper', '{"c1": 0, "c2": 0}', 'options "c1" and "c2" must not both be 0')
) AS v(objective, name, options, message);

-- The trace.
CREATE TEMP TABLE trace AS
SELECT name, c.* FROM (TABLE algorithm UNION SELECT 'de_tabu') AS a,
    reheat_convergence(:plan, algorithm => name, options => '{"generations": 8}') AS c;

SELECT is(array_agg(generation ORDER BY generation), '{0, 1, 2, 3, 4, 5, 6, 7, 8}',
          name || ' has a row for each generation')
FROM trace WHERE name <> 'de_tabu' GROUP BY name;

SELECT is_empty($$
    SELECT FROM trace a JOIN trace b ON b.name = a.name AND b.generation = a.generation + 1
    WHERE b.objective_value > a.objective_value * (1 + 1e-12) OR b.evaluations <= a.evaluations$$,
    'the best never gets worse, and the evaluations add up');

SELECT is((last.evaluations, last.objective_value, last.fuel_m3, last.mu1, last.mu2),
          (s.evaluations, s.objective_value, s.fuel_m3, s.mu1, s.mu2),
          name || ' ends its trace with the schedule that it returns')
FROM (SELECT DISTINCT ON (name) * FROM trace ORDER BY name, generation DESC) AS last,
    reheat_summary(:plan, algorithm => name, options => '{"generations": 8}') AS s;

SELECT is((SELECT count(*) FROM reheat_convergence(:plan, algorithm => 'in_turn')), 1::bigint,
          'in_turn has one generation');
SELECT is_empty('SELECT reheat_convergence(reheat_sample_plan(0))', 'no billets, no trace');

SELECT is((SELECT stop_reason FROM reheat_summary(:plan, algorithm => name, time_limit => '50 ms')),
          'time_limit', name || ' searches until its time_limit')
FROM algorithm;

-- Starting from a stored run.
SELECT reheat_save(:plan) AS run \gset
SELECT format('{"start_run": %s, "generations": 1, "population": 6}', :run) AS warm \gset

SELECT cmp_ok(pg_temp.fuel(:plan, name, :'warm'), '<=', fuel_m3 * (1 + 1e-12),
              name || ' is no worse than its start_run')
FROM algorithm, reheat_run WHERE run_id = :run;

DELETE FROM reheat_billet WHERE plan_id = :plan AND seq = 12;
UPDATE reheat_billet SET billet_id = 'new' WHERE plan_id = :plan AND seq = 20;

SELECT cmp_ok(pg_temp.fuel(:plan, name, :'warm'), '<',
              pg_temp.fuel(:plan, name, :'warm'::jsonb - 'start_run'),
              name || ' gains from a start_run after billets have come and gone')
FROM algorithm;

SELECT finish();
ROLLBACK;
