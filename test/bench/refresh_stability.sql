-- How often a waiting billet changes furnace over the replayed shift, and what steadiness costs.
\ir ../tap/support/shift.sql

CREATE FUNCTION pg_temp.refreshed(plan bigint, present timestamptz, options jsonb)
RETURNS SETOF reheat_slot LANGUAGE plpgsql AS $$
BEGIN
    UPDATE reheat_plan SET auto_refresh = true, refresh_arguments = jsonb_build_object('options', options);
    IF options IS NULL THEN
        PERFORM reheat_save(plan, as_of => present);
    ELSE
        CALL reheat_refresh(as_of => present);
    END IF;
    RETURN QUERY SELECT billet_id, furnace_id, charge_at, discharge_at FROM reheat_current_schedule;
END
$$;

-- The last run prices the whole shift, nearly all of which is by then recorded.
CREATE FUNCTION pg_temp.replay(seed bigint, options jsonb, OUT moves bigint, OUT gj float8,
                               OUT overrun interval)
LANGUAGE plpgsql AS $$
BEGIN
    SELECT sum(reassigned) INTO moves FROM pg_temp.replay_shift(
        seed, format('SELECT * FROM pg_temp.refreshed($1, $2, %L)', options));
    ASSERT NOT EXISTS (SELECT FROM reheat_refresh_log);
    SELECT r.energy_gj, r.overrun INTO gj, overrun FROM reheat_current_run r;
    TRUNCATE reheat_plan, reheat_run, reheat_mill_stop, reheat_outage;
END
$$;

CREATE TEMP TABLE replays AS
SELECT turn, planning, seed, replay.*
FROM (VALUES (1, 'afresh each time', NULL),
             (2, 'move_threshold 0', jsonb '{"move_threshold": 0}'),
             (3, 'reheat_refresh as it comes', '{}')) AS ways (turn, planning, options),
     generate_series(1, 12) seed, pg_temp.replay(seed, options) replay;

SELECT r.planning, round(avg(r.moves)) AS reassignments_a_shift,
       round((100 * avg(r.gj / afresh.gj - 1))::numeric, 2) AS energy_above_afresh_percent,
       round((100 * stddev(r.gj / afresh.gj) / sqrt(count(*)))::numeric, 2) AS standard_error,
       date_trunc('second', avg(r.overrun)) AS overrun
FROM replays r JOIN replays afresh ON afresh.seed = r.seed AND afresh.turn = 1
GROUP BY r.turn, r.planning ORDER BY r.turn;
