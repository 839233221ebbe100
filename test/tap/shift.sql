-- A whole shift, planned again every ten minutes.
BEGIN;
\ir support/shift.sql
SELECT plan(7);

CREATE TEMP TABLE steps AS
SELECT * FROM pg_temp.replay_shift(1, 'SELECT * FROM reheat_schedule($1, as_of => $2)');

SELECT is(count(*), 36::bigint, 'every planning returns') FROM steps;
SELECT is(sum(unplanned), 0::numeric, 'every billet always has a slot') FROM steps;
SELECT is(sum(facts_rewritten), 0::numeric, 'no fact is rewritten') FROM steps;
SELECT is(sum(in_the_past), 0::numeric, 'nothing new is planned in the past') FROM steps;
SELECT cmp_ok(count(DISTINCT facts), '>=', 28::bigint, 'most steps bring new facts') FROM steps;
SELECT ok(min(discharged_at) < min(s.starts_at) AND max(discharged_at) > max(s.ends_at),
          'the mill rolled before and after its stop')
FROM reheat_billet, reheat_mill_stop s;
SELECT isnt_empty($$SELECT FROM steps, reheat_violations(steps.plan)
                    WHERE step = 1 AND rule <> 'one_furnace'$$,
                  'the history that was planned around does break rules');

SELECT * FROM finish();
ROLLBACK;
