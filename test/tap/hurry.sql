-- A time_limit that is too short to derive the heating times in full.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

SELECT reheat_add_line('L', furnaces => 2, hearth_length_mm => 45000, rolling_time => '3 min');
INSERT INTO reheat_plan (plan_id, line_id, starts_at) VALUES (1, 'L', '2026-03-02 06:00+00');
INSERT INTO reheat_billet (plan_id, seq, billet_id, thickness_mm, width_mm, length_mm, target_temp_c)
SELECT 1, seq, 'S' || seq, 200 + 4 * seq, 1000 + 50 * seq, 9000, 1130 + 9 * seq
FROM generate_series(1, 12) seq;

CREATE VIEW hurried AS
SELECT s.*, h.heating_time AS usual
FROM reheat_schedule(1, time_limit => '0.001 ms') s JOIN reheat_billet_heating(1) h USING (billet_id, furnace_id);

-- Whether the times are estimates or the usual ones, and the rules that the schedule breaks.
CREATE FUNCTION pg_temp.verdict() RETURNS text LANGUAGE sql AS $$
    WITH s AS MATERIALIZED (SELECT * FROM hurried)
    SELECT concat_ws(' ', min(status),
                     CASE WHEN bool_and(heating_time = usual) THEN 'usual'
                          WHEN bool_and(heating_time BETWEEN usual AND 1.15 * usual) THEN 'estimated' END,
                     (SELECT string_agg(rule, ' ') FROM reheat_violations(1, ARRAY(
                          SELECT (billet_id, furnace_id, charge_at, discharge_at)::reheat_slot FROM s))))
    FROM s
$$;

SELECT is(pg_temp.verdict(), 'feasible estimated', 'estimates give a schedule that is valid by the usual times');
SELECT is(s.heating_time, h.heating_time, 'an ample limit gives the usual times')
FROM reheat_schedule(1, algorithm => 'in_turn', time_limit => '10 min') s
JOIN reheat_billet_heating(1) h USING (billet_id, furnace_id) WHERE s.seq = 12;

UPDATE reheat_line SET max_delay = '0';
SELECT is(pg_temp.verdict(), 'feasible usual', 'a max_delay that estimates would break gets the usual times');
UPDATE reheat_line SET max_delay = NULL;

-- One billet, whose least fuel follows from its heating time.
DELETE FROM reheat_billet WHERE seq <> 5;
UPDATE reheat_furnace SET beam_speed_mm_min = NULL;
SELECT ok(quick.stop_reason = 'time_limit' AND quick.energy_gj > best.energy_gj
          AND quick.floor_energy_gj <= best.energy_gj, 'estimates prove no optimum, and keep the floor true')
FROM reheat_summary(1, time_limit => '0.001 ms') quick, reheat_summary(1) best;

UPDATE reheat_billet SET max_residence = (SELECT max(heating_time) FROM reheat_billet_heating(1));
SELECT is(pg_temp.verdict(), 'feasible usual', 'a plan is not impossible because of estimates');
SELECT is(status, 'feasible', 'nor is it relaxed')
FROM reheat_schedule(1, time_limit => '0.001 ms', options => '{"on_infeasible": "relax"}');
SELECT isnt(baseline_energy_gj, NULL, 'nor does it lose its baseline')
FROM reheat_summary(1, time_limit => '0.001 ms');
SELECT is(count(*), 3::bigint, 'the usual times outlast the search that asked for them')
FROM reheat_sensitivity(1, step => 1, time_limit => '0.001 ms');

SELECT * FROM finish();
ROLLBACK;
