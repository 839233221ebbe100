-- How far each input moves the energy and the saving, with the plan solved again.
\ir plans.sql

\set names '^(hot|mixed)-'

CREATE TEMP TABLE usual AS SELECT * FROM pg_temp.outcomes('SELECT', :'names');

CREATE TEMP TABLE change (label text, target text, setting text);
INSERT INTO change VALUES
    ('`flue_volume_m3` 11.03 to 13.6', 'furnace', 'flue_volume_m3 = 13.6'),
    ('`scale_fraction` 0.03 to 0.01', 'furnace', 'scale_fraction = 0.01'),
    ('`holding_fraction` 0 to 1', 'furnace', 'holding_fraction = 1'),
    ('`flue_temp_c` +100', 'furnace', 'flue_temp_c = flue_temp_c + 100'),
    ('`air_temp_c` +100', 'furnace', 'air_temp_c = air_temp_c + 100'),
    ('`flue_co_percent` 1 to 0', 'furnace', 'flue_co_percent = 0'),
    ('`fuel_lhv_kj_m3` +10%', 'furnace', 'fuel_lhv_kj_m3 = 1.1 * fuel_lhv_kj_m3'),
    ('`water_flow_t_h` +20%', 'furnace', 'water_flow_t_h = 1.2 * water_flow_t_h'),
    ('`wall_area_m2` +20%', 'furnace', 'wall_area_m2 = 1.2 * wall_area_m2'),
    ('`furnace_temp_c` +50', 'furnace', 'furnace_temp_c = furnace_temp_c + 50'),
    ('`door_open_time` doubled', 'furnace', 'door_open_time = 2 * door_open_time'),
    ('`capacity` +20%', 'furnace', 'capacity = 1.2 * capacity'),
    ('`cooling_model` conduction', 'line', $$cooling_model = 'conduction'$$),
    ('`cooling_factor` 1 to 0.25', 'billet', 'cooling_factor = 0.25'),
    ('`arrival_temp_c` of hot billets -50', 'billet', 'arrival_temp_c = arrival_temp_c - 50'),
    ('`target_temp_c` -20', 'billet', 'target_temp_c = target_temp_c - 20'),
    ('`heating_time` -10%', 'billet', 'heating_time = 0.9 * heating_time');

CREATE TEMP TABLE effect AS
SELECT label, o.family, avg(100 * (o.energy_gj / u.energy_gj - 1))::numeric AS energy,
       avg(o.saving_percent - u.saving_percent)::numeric AS saving
FROM change, pg_temp.outcomes(format('UPDATE reheat_%s SET %s', target, setting), :'names') o
JOIN usual u USING (plan_id)
GROUP BY label, o.family;

\echo '| change | energy, hot | energy, mixed | saving, hot | saving, mixed |'
\echo '|---|--:|--:|--:|--:|'
SELECT format('| %s | %s | %s |', label,
              string_agg(to_char(energy, 'FMS990.0') || '%', ' | ' ORDER BY family),
              string_agg(to_char(saving, 'FMS990.0'), ' | ' ORDER BY family))
FROM effect GROUP BY label ORDER BY max(abs(energy)) DESC;
