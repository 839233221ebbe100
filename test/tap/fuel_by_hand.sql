-- The fuel of a two-billet plan in one furnace with the default heat balance, worked by hand.
--
--   useful   = 0.99 * 33812 + 1.9 * 307 + 1.5 * 8.39 * 1.325 * 355 - 11.03 * (1.47 * 833 + 184.06)
--            = 24440.3223 kJ/m3
--   door     = 3.6 * 5.670374e-8 * (1523.15^4 - 298.15^4) * 0.6 * 8 + 3000 * 1.46 * 787
--            = 8713148 kJ/h
--   wall     = 3.6 * 1225 * 1200 / (0.23 / 1.3 + 0.115 / 0.35 + 0.1 / 0.12 + 0.06) = 3783167 kJ/h
--   cooling  = 1000 * 250 * 4.187 * 15 = 15701250 kJ/h
--   standing = (wall + cooling) / useful = 797.22425 m3/h
--
-- Both billets weigh 0.2 * 1 * 10 * 7850 = 15700 kg. A is cold and heats for 2 hours. B is at
-- 600 C but must wait 10 minutes for the door, and leaves 2 minutes after A.
--
--   B is charged at 25 + 575 * exp(-2.8e-5 * 12.2 * 600) = 493.44094 C
--   h(25) = 10.85798, h(493.44) = 269.04016, h(1200) = 835.71403, scale = 5652 * 0.03 = 169.56 kJ/kg
--   own fuel of A = (15700 * (835.71403 - 169.56 - 10.85798) + 2 * door * 20 / 3600) / useful
--                 = 424.91096 m3, and of B likewise 259.05961 m3
--   standing fuel = 797.22425 * 122 / 60 = 1621.02263 m3, shared as 120 to 112 minutes
BEGIN;
\ir support/small_plan.sql
SELECT plan(8);

SELECT pg_temp.small_plan(2);
UPDATE reheat_furnace SET min_charge_gap = '10 min', fuel_price_per_gj = 10;
UPDATE reheat_billet SET heating_time = '2 h' WHERE billet_id = 'A';
UPDATE reheat_billet SET arrival_temp_c = 600 WHERE billet_id = 'B';

SELECT is(pg_temp.solved(), 'A F1 0 120, B F1 10 122', 'the times');
SELECT results_eq(
    $$SELECT seq, furnace_seq, wait, residence, heating_time, round(charge_temp_c::numeric, 3),
             round(fuel_m3::numeric, 3), round(energy_gj::numeric, 3),
             round(total_fuel_m3::numeric, 3), status
      FROM reheat_schedule(1)$$,
    $$VALUES (1, 1, interval '0', interval '120 min', interval '2 h', 25, 1263.371, 42.717,
              2304.993, 'feasible'),
             (2, 2, '10 min', '112 min', '1 h', 493.441, 1041.622, 35.219, 2304.993, 'feasible')$$,
    'the rows');

CREATE TEMP TABLE summary AS SELECT * FROM reheat_summary(1);
SELECT results_eq(
    $$SELECT round(x::numeric, 4)
      FROM summary, unnest(ARRAY[mass_t, energy_gj, gj_per_t, co2_t, cost, mu1, mu2,
                                 objective_value, baseline_energy_gj, saving_percent]) x$$,
    ARRAY[31.4, 77.9364, round(77.93643 / 31.4, 4), round(77.93643 * 0.0561, 4), 779.3643,
          round(232 / 180.0, 4), round(10 / 180.0, 4), 77.9364, 77.9364, 0],
    'the totals');
SELECT results_eq(
    'SELECT plan_id, billets, furnaces_used, pace_ratio, makespan, mill_idle, status, overrun, warnings
     FROM summary',
    $$VALUES (1::bigint, 2, 1, NULL::float8, interval '122 min', interval '0', 'feasible',
              interval '0', '{}'::text[])$$,
    'the rest of the summary');
SELECT ok(floor_energy_gj BETWEEN (424.91 + 210.65) * 0.033812 AND energy_gj + 1e-9,
          'the floor lies between the schedule and the own fuel of billets that never wait')
FROM summary;

CREATE FUNCTION pg_temp.fuel() RETURNS numeric
RETURN (SELECT round(sum(fuel_m3)::numeric, 2)
        FROM reheat_evaluate(1, pg_temp.slots('A F1 0 120, B F1 10 122')));

SELECT is(pg_temp.fuel(), 2304.99, 'reheat_evaluate gives the same');

INSERT INTO reheat_furnace (line_id, furnace_id, capacity, holding_fraction) VALUES ('L', 'F2', 5, 0.5);
SELECT is(pg_temp.fuel(), round(2304.9932 + 1621.0226 / 2, 2),
          'an empty furnace that is held at half burns half of the standing fuel');

-- h(600) = 344.388, so B takes 15700 * (344.388 - 269.0402) / useful = 48.402 m3 less.
DELETE FROM reheat_furnace WHERE furnace_id = 'F2';
UPDATE reheat_billet SET cooling_factor = 0;
SELECT is(pg_temp.fuel(), round(2304.9932 - 48.402, 2), 'a billet in a perfect pit keeps its heat');

SELECT * FROM finish();
ROLLBACK;
