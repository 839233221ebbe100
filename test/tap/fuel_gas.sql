-- reheat_set_fuel_gas.
BEGIN;
\ir support/small_plan.sql
SELECT no_plan();
SELECT pg_temp.small_plan(1, 2);

CREATE FUNCTION pg_temp.gas(arguments text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT reheat_set_fuel_gas(''L'', ''F1'', %s)', arguments);
    RETURN (SELECT concat_ws(' ', round(fuel_lhv_kj_m3), round(air_demand_m3::numeric, 2), air_ratio,
                             round(flue_volume_m3::numeric, 3), round(co2_kg_gj::numeric, 1))
            FROM reheat_furnace WHERE furnace_id = 'F1');
END
$$;

-- Heating value, air demand, air ratio, flue volume and CO2, worked out by hand.
SELECT is(pg_temp.gas(arguments), expected, arguments)
FROM (VALUES
    ('natural_gas => 1', '36612 9.73 1.5 15.635 56.0'),
    ('coke_oven_gas => 1, air_ratio => 1', '21391 5.37 1 6.120 48.6'),
    ('blast_furnace_gas => 100', '3236 0.62 1 1.490 229.0'),
    ('hydrogen => 1, air_ratio => 1.1', '10789 2.39 1.1 3.129 0.0'),
    ('coke_oven_gas => 40, blast_furnace_gas => 60', '10498 2.52 1.1 3.594 82.0'),
    ('natural_gas => 0.8, hydrogen => 0.2', '31447 8.26 1.1 10.020 52.2')
) c (arguments, expected);

SELECT is(fuel_lhv_kj_m3, 33812::float8, 'the other furnace is left alone')
FROM reheat_furnace WHERE furnace_id = 'F2';

SELECT reheat_set_fuel_gas('L', furnace_id, hydrogen => 1) FROM reheat_furnace \g /dev/null
SELECT ok(co2_t = 0 AND abs(energy_gj / fuel_m3 - 0.010789) < 1e-12, 'a plan then burns that gas')
FROM reheat_summary(1);

SELECT alike(pg_temp.raised(format('SELECT reheat_set_fuel_gas(%s)', arguments)), expected || '%',
             arguments)
FROM (VALUES
    ($$'L', 'F1'$$, '22023 no gas is given'),
    ($$'L', 'F9', 1$$, 'P0002 line "L" has no furnace "F9"'),
    ($$'L', NULL, 1$$, '22004 line_id and furnace_id'),
    ($$'L', 'F1', 1, hydrogen => NULL$$, '22004 hydrogen must not be null'),
    ($$'L', 'F1', 1, hydrogen => -1$$, '22023 hydrogen must be 0 or from'),
    ($$'L', 'F1', 'NaN'$$, '22023 natural_gas must be 0 or from'),
    ($$'L', 'F1', 1, air_ratio => 0.9$$, '22023 air_ratio must be from 1 to 100, but is 0.9')
) c (arguments, expected);

SELECT * FROM finish();
ROLLBACK;
