-- Stored runs from end to end, as a planner and with real commits. The pgTAP tests have the details.
\set VERBOSITY terse
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';
SET IntervalStyle = 'postgres';
CREATE ROLE regress_reheat_planner;
SELECT reheat_grant('regress_reheat_planner', 'planner');
INSERT INTO reheat_line (line_id, rolling_time) VALUES ('runs', '2 min');
INSERT INTO reheat_furnace (line_id, furnace_id, capacity) VALUES ('runs', 'A', 2), ('runs', 'B', 2);

SET ROLE regress_reheat_planner;
INSERT INTO reheat_plan (plan_id, line_id, starts_at, auto_refresh)
SELECT plan_id, 'runs', '2026-03-02 06:00', true FROM generate_series(701, 702) plan_id;
INSERT INTO reheat_billet (plan_id, seq, billet_id, thickness_mm, width_mm, length_mm, arrives_at,
                           heating_time)
SELECT plan_id, seq, 'b' || seq, 200, 1000, 5000,
       timestamptz '2026-03-02 06:00' + (seq - 1) * interval '2 min', '1 hour'
FROM generate_series(701, 702) plan_id, generate_series(1, 3) seq;

-- Each billet goes in as it arrives, and comes out an hour later.
SELECT reheat_save(701, algorithm => 'in_turn') AS run \gset
SELECT billet_id, furnace_id, charge_at, discharge_at, is_stale
FROM reheat_current_schedule WHERE plan_id = 701 ORDER BY rolling_seq;
SELECT furnace_id, count(*) AS terms,
       abs(sum(CASE side WHEN 'in' THEN energy_gj ELSE -energy_gj END)) < 1e-9 AS closes
FROM reheat_heat_balance(:run) GROUP BY furnace_id ORDER BY furnace_id;

-- Only the plan without a run is solved.
CALL reheat_refresh();
SELECT plan_id, algorithm, is_stale FROM reheat_current_run WHERE line_id = 'runs' ORDER BY plan_id;

-- One plan changes, and the other becomes impossible.
UPDATE reheat_billet SET mass_kg = 7000 WHERE plan_id = 701;
UPDATE reheat_billet SET due_at = '2026-03-02 06:30' WHERE plan_id = 702;
SET client_min_messages = error;
CALL reheat_refresh();
CALL reheat_refresh();
RESET client_min_messages;
SELECT plan_id, algorithm, is_stale FROM reheat_current_run WHERE line_id = 'runs' ORDER BY plan_id;
SELECT plan_id, sqlstate, attempts FROM reheat_refresh_log;

-- In a transaction block the refresh does without commits.
BEGIN;
UPDATE reheat_billet SET due_at = '2026-03-02 08:00' WHERE plan_id = 702;
CALL reheat_refresh();
SELECT is_stale FROM reheat_current_run WHERE plan_id = 702;
ROLLBACK;

SELECT reheat_prune('0') > 0 AS pruned;
SELECT plan_id, count(*) FROM reheat_run WHERE line_id = 'runs' GROUP BY plan_id ORDER BY plan_id;

-- The views obey row-level security.
RESET ROLE;
BEGIN;
ALTER TABLE reheat_run ENABLE ROW LEVEL SECURITY;
CREATE POLICY one_plan ON reheat_run USING (plan_id = 702);
SET LOCAL ROLE regress_reheat_planner;
SELECT DISTINCT plan_id FROM reheat_current_schedule;
ROLLBACK;

DELETE FROM reheat_run WHERE line_id = 'runs';
DELETE FROM reheat_plan WHERE line_id = 'runs';
DELETE FROM reheat_furnace WHERE line_id = 'runs';
DELETE FROM reheat_line WHERE line_id = 'runs';
DROP OWNED BY regress_reheat_planner;
DROP ROLE regress_reheat_planner;
