-- The objectives and reheat_sensitivity.
BEGIN;
SELECT no_plan();

SELECT reheat_sample_plan(24, 0.3) AS plan \gset
SELECT line_id AS line FROM reheat_plan WHERE plan_id = :plan \gset

SELECT throws_like(format($$SELECT reheat_schedule(%s, 'cost')$$, :plan),
                   'furnace "F1" of line % has no fuel price', 'cost needs a price');

-- One furnace is cheap and dirty, and another dear and clean.
UPDATE reheat_furnace
SET fuel_price_per_gj = CASE furnace_id WHEN 'F1' THEN 4 WHEN 'F2' THEN 14 ELSE 9 END,
    co2_kg_gj = CASE furnace_id WHEN 'F1' THEN 200 WHEN 'F2' THEN 10 ELSE 56 END
WHERE line_id = :'line';

-- Every measure of every objective's schedule, worked out from its rows.
CREATE TEMP TABLE measured AS
SELECT objective, measure, value
FROM unnest('{fuel, cost, co2, excess_residence, residence, mill_idle, makespan,
              matching}'::text[]) AS objective,
    LATERAL (
        SELECT sum(energy_gj) AS fuel, sum(energy_gj * fuel_price_per_gj) AS cost,
            sum(energy_gj * co2_kg_gj) / 1000 AS co2,
            extract(epoch FROM sum(residence - s.heating_time)) AS excess_residence,
            extract(epoch FROM sum(residence)) AS residence,
            extract(epoch FROM max(discharge_at) - min(discharge_at) - sum(rolling_time + pause_after)
                + (array_agg(rolling_time + pause_after ORDER BY seq DESC))[1]) AS mill_idle,
            extract(epoch FROM max(discharge_at) - min(starts_at)) AS makespan,
            min(mu1 + mu2) AS matching
        FROM reheat_schedule(:plan, objective) AS s
            JOIN reheat_billet USING (seq) JOIN reheat_plan USING (plan_id)
            JOIN reheat_furnace USING (line_id, furnace_id)
        WHERE plan_id = :plan) AS totals,
    LATERAL (SELECT key, value::float8 FROM jsonb_each(to_jsonb(totals))) AS m(measure, value);

SELECT cmp_ok(abs((SELECT objective_value FROM reheat_summary(:plan, objective)) - value), '<=',
              1e-9 * value, objective || ' reports the value that its rows add up to')
FROM measured WHERE measure = objective;

SELECT cmp_ok(own.value, '<=', min(other.value) * (1 + 1e-9),
              own.objective || ' is best on its own measure')
FROM measured AS own JOIN measured AS other USING (measure)
WHERE own.objective = own.measure GROUP BY own.objective, own.value;

SELECT cmp_ok(value, '>', (SELECT value FROM measured WHERE objective = m.measure AND measure = m.measure),
              'the least fuel is not the least ' || measure)
FROM measured AS m WHERE objective = 'fuel' AND measure IN ('cost', 'co2', 'residence');

SELECT cmp_ok((SELECT mu1 FROM reheat_summary(:plan, 'matching', options => '{"c1": -1, "c2": 0}')),
              '>', (SELECT mu1 FROM reheat_summary(:plan)), 'a negative c1 raises mu1');

-- The grid.
CREATE TEMP TABLE grid AS SELECT * FROM reheat_sensitivity(:plan, algorithm => 'in_turn');

SELECT set_eq('SELECT c1, c2 FROM grid',
              $$SELECT (a / 10.0)::float8 AS c1, (b / 10.0)::float8 AS c2
                FROM generate_series(0, 10) a, generate_series(0, 10) b WHERE a + b > 0$$,
              'the default grid has every pair of tenths but (0, 0)');
SELECT is((SELECT count(*) FROM grid), 120::bigint, 'and each of them once');

SELECT is((SELECT array_agg(DISTINCT c1) FROM reheat_sensitivity(:plan, 0.4, 'in_turn')),
          '{0, 0.4, 0.8}', 'a step need not divide 1');

SELECT is((g.fuel_m3, g.mu1, g.mu2), (s.fuel_m3, s.mu1, s.mu2),
          format('the row for (%s, %s) is the summary for those weights', c1, c2))
FROM reheat_sensitivity(:plan, 1, 'de_best_1', 7, options => '{"generations": 9}') AS g,
    reheat_summary(:plan, 'matching', 'de_best_1', 7,
                   options => jsonb_build_object('generations', 9, 'c1', c1, 'c2', c2)) AS s;

SELECT ok(only_mu1.mu1 < only_mu2.mu1 AND only_mu2.mu2 < only_mu1.mu2, 'each weight lowers its own mu')
FROM grid AS only_mu1, grid AS only_mu2
WHERE (only_mu1.c1, only_mu1.c2, only_mu2.c1, only_mu2.c2) = (1, 0, 0, 1);

-- Were the limit each search's own, this would run into the cap.
SET LOCAL reheat.max_time = '20 s';
SELECT is((SELECT count(*) FROM reheat_sensitivity(:plan, time_limit => '500 ms')), 120::bigint,
          'one time_limit covers the whole grid');

SELECT throws_ok(format('SELECT reheat_sensitivity(%s, %L)', :plan, step), '22023',
                 'step must be from 0.01 to 1, but is ' || step, 'a step of ' || step)
FROM unnest('{0, -0.1, 0.001, 1.5, NaN, Infinity}'::text[]) AS step;
SELECT throws_ok(format('SELECT reheat_sensitivity(%s, NULL)', :plan), '22004');
SELECT throws_ok(format($$SELECT reheat_sensitivity(%s, options => '{"c2": 1}')$$, :plan), '22023',
                 'option "c2" would have no effect');
SELECT throws_ok('SELECT reheat_sensitivity(-1)', 'P0002');
SELECT is_empty('SELECT reheat_sensitivity(reheat_sample_plan(0))', 'no billets, no grid');

SELECT finish();
ROLLBACK;
