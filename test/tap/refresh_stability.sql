-- A refresh moves a billet to another furnace only for a rule, or for a saving above the threshold.
BEGIN;
SELECT no_plan();

-- Furnaces in turn are far from the best, so there is much to gain by moving billets.
SELECT reheat_sample_plan(30, 0.3) AS plan \gset
UPDATE reheat_plan SET auto_refresh = true;
SELECT reheat_save(:plan, algorithm => 'in_turn') AS start \gset

-- Refreshes from that run after a change that moves no fuel, and says what came of it.
CREATE FUNCTION pg_temp.outcome(options jsonb, OUT moves bigint, OUT saving_in_billets float8)
LANGUAGE plpgsql AS $$
DECLARE
    start constant bigint := (SELECT min(run_id) FROM reheat_run);
BEGIN
    DELETE FROM reheat_run WHERE run_id > start;
    UPDATE reheat_plan SET refresh_arguments = jsonb_build_object('options', options);
    CALL reheat_refresh();
    SELECT count(*) FILTER (WHERE s.furnace_id <> b.furnace_id),
           (sum(b.energy_gj) - sum(s.energy_gj)) / avg(b.energy_gj)
    INTO moves, saving_in_billets
    FROM reheat_current_schedule s JOIN reheat_run_billet b USING (billet_id)
    WHERE b.run_id = start AND s.run_id > start;
END
$$;

CREATE TEMP TABLE free AS SELECT * FROM pg_temp.outcome('{"move_threshold": 0}');
SELECT cmp_ok(moves, '>', 3::bigint, 'without a threshold many billets move') FROM free;
SELECT ok(moves > 0 AND saving_in_billets >= 0.05 * moves,
          'with the usual one, the moves save 5% of a billet''s fuel each')
FROM pg_temp.outcome('{}');
SELECT ok(moves = 0 AND saving_in_billets > -1e-9, 'with a high one, none moves')
FROM pg_temp.outcome('{"move_threshold": 1000}');

UPDATE reheat_billet SET allowed_furnaces = '{F3}' WHERE seq = 1;
SELECT is(moves, 1::bigint, 'but for a billet that a rule turns out of its furnace')
FROM pg_temp.outcome('{"move_threshold": 1000}');

SELECT * FROM finish();
ROLLBACK;
