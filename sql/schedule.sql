-- A first schedule, as a user would ask for it.
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';
SET IntervalStyle = 'postgres';
BEGIN;

SELECT count(*) AS billets, min(status) AS status FROM reheat_schedule(reheat_sample_plan());

SELECT reheat_sample_plan(8, 0.25) AS sample \gset
SELECT seq, billet_id, grade, thickness_mm, width_mm, length_mm, mass_kg, arrives_at::time,
       arrival_temp_c, heating_time, rolling_time
FROM reheat_billet WHERE plan_id = :sample ORDER BY seq;

-- The search is at least as good as furnaces in turn, and the floor lies below both.
SELECT billets, status, saving_percent >= 0 AS saves, floor_energy_gj <= energy_gj + 1e-9 AS floored
FROM reheat_summary(:sample);

INSERT INTO reheat_line (line_id, rolling_time) VALUES ('HSM', '2 min');
INSERT INTO reheat_furnace (line_id, furnace_id, capacity) VALUES ('HSM', 'F1', 2), ('HSM', 'F2', 2);
INSERT INTO reheat_plan (plan_id, line_id, starts_at) VALUES (4711, 'HSM', '2026-03-02 06:00+00');
INSERT INTO reheat_billet (plan_id, seq, billet_id, thickness_mm, width_mm, length_mm, arrives_at,
                           arrival_temp_c, heating_time)
SELECT 4711, n, 'B' || n, 200, 1000, 10000,
       timestamptz '2026-03-02 06:00+00' + n * interval '2 min', 600, '1 h'
FROM generate_series(1, 4) n;

-- They arrive at the mill's pace, so each goes in at once and comes out an hour later.
SELECT seq, billet_id, furnace_id, furnace_seq, charge_at::time, discharge_at::time, wait, residence,
       round(fuel_m3) AS fuel_m3, status
FROM reheat_schedule(4711, algorithm => 'in_turn');

-- The second billet goes in late, and planning goes on around it.
UPDATE reheat_billet SET charged_furnace_id = 'F1', charged_at = '2026-03-02 06:05+00'
WHERE plan_id = 4711 AND seq = 1;
UPDATE reheat_billet SET charged_furnace_id = 'F2', charged_at = '2026-03-02 06:30+00'
WHERE plan_id = 4711 AND seq = 2;
SELECT seq, furnace_id, charge_at::time, discharge_at::time, status
FROM reheat_schedule(4711, algorithm => 'in_turn');

ROLLBACK;

SELECT * FROM reheat_schedule(4711);
SELECT * FROM reheat_schedule(4711, 'speed');
SELECT * FROM reheat_schedule(4711, algorithm => 'in_turn', options => '{"population": 50}');
