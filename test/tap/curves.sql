-- The conduction model's SQL functions. The expected temperatures come from another enthalpy
-- scheme, good to 2 K. None is a measurement.
BEGIN;
\ir support/small_plan.sql
SELECT no_plan();

CREATE TEMP TABLE heated AS
SELECT * FROM reheat_heating_curve(230, 20, '{950,1200,1290,1260}', '{50 min,45 min,45 min,40 min}');

SELECT results_eq('SELECT elapsed FROM heated',
                  'SELECT make_interval(mins => m) FROM generate_series(0, 180) m',
                  'a row each minute, from the charge on');
SELECT ok(abs(surface_c - surface) < 1 AND abs(core_c - core) < 1, 'heating at minute ' || minute)
FROM (VALUES (0, 20, 20), (50, 575.9, 470.0), (95, 1005.9, 803.8), (140, 1233.6, 1157.3),
             (180, 1247.9, 1231.7)) expected (minute, surface, core)
LEFT JOIN heated ON elapsed = make_interval(mins => minute);
SELECT ok(bool_and(mean_c BETWEEN core_c AND surface_c), 'the mean lies between core and surface')
FROM heated;

SELECT ok(abs(mean_c - mean) < 1, 'cooling at minute ' || minute)
FROM (VALUES (10, 834.3), (30, 754.5), (60, 711.8), (120, 560.9), (240, 366.6)) e (minute, mean)
LEFT JOIN reheat_cooling_curve(230, 900, '4 h', 20) ON elapsed = make_interval(mins => minute);
SELECT ok(abs(min(mean_c) - 711.8) < 1, 'a quarter of the rate takes four times as long')
FROM reheat_cooling_curve(230, 900, '4 h', 20, cooling_factor => 0.25);
SELECT is(max(mean_c), -10::float8, 'a billet colder than the air does not warm')
FROM reheat_cooling_curve(230, -10, '1 h');

SELECT is(array_agg(elapsed), '{0,1 min,2 min,150 s}', 'a zone may end within a minute, or take none')
FROM reheat_heating_curve(100, 20, '{900,1000,1100}', '{90 s,0,1 min}');
SELECT is(max(core_c), 1250::float8, 'a thin strip may stay for a month')
FROM reheat_heating_curve(1, 20, '{1250}', '{30 days}');

SELECT ok(max(core_c) BETWEEN 1200 AND 1200.3, format('%s, width %s: the time and the curve agree',
                                                      steel, width))
FROM (VALUES ('carbon', NULL), ('carbon', 150), ('stainless', 400)) c (steel, width),
     reheat_heating_time(150, 600, width_mm => width, steel => steel) needed,
     reheat_heating_curve(150, 600, '{1280}', ARRAY[needed], width_mm => width, steel => steel)
GROUP BY steel, width;
SELECT is(reheat_heating_time(300, 20, width_mm => 150), reheat_heating_time(150, 20, width_mm => 300),
          'the sides may come in either order');
SELECT is(reheat_heating_time(230, 1200), '0', 'a billet at its target needs no time');
SELECT ok(reheat_heating_time(230, 20, absorption => 0.5) > reheat_heating_time(230, 20),
          'less absorption takes longer');

SELECT alike(pg_temp.raised('SELECT ' || call), expected || '%', call)
FROM (VALUES
    ('reheat_heating_time(230, 20, 1280)', '22023 a furnace at 1280 C cannot heat a billet to 1280 C'),
    ('reheat_heating_time(230, 20, 1279)', 'nothing'),
    ('reheat_heating_time(0.23, 20)', '22023 thickness_mm must be from 1 to 2000, but is 0.23'),
    ($$reheat_heating_time(230, 'NaN')$$, '22023 charge_temp_c must be from -100 to 1600, but is NaN'),
    ($$reheat_heating_time(230, 20, width_mm => 'Infinity')$$, '22023 width_mm must be from 1 to'),
    ('reheat_heating_time(230, 20, absorption => 70)', '22023 absorption must be from 0.05 to 1'),
    ('reheat_heating_time(NULL, 20)', '22004 thickness_mm must not be null'),
    ($$reheat_heating_time(230, 20, steel => 'S355')$$, '22023 unknown steel "S355"'),
    ($$reheat_heating_curve(230, 20, '{}', '{}')$$, '22023 zone_temps_c must be a plain list'),
    ($$reheat_heating_curve(230, 20, '{{900}}', '{1 h}')$$, '22023 zone_temps_c must be a plain list'),
    ($$reheat_heating_curve(230, 20, '{900,1200}', '{1 h}')$$,
     '22023 zone_temps_c has 2 zones, but zone_times has 1'),
    ($$reheat_heating_curve(230, 20, '{NULL}', '{1 h}')$$, '22004 zone_temps_c must not contain'),
    ($$reheat_heating_curve(230, 20, '{9000}', '{1 h}')$$, '22023 each of zone_temps_c must be'),
    ($$reheat_heating_curve(230, 20, '{900}', '{-1 h}')$$, '22023 each of zone_times'),
    ($$reheat_heating_curve(230, 20, '{900}', '{1 month}')$$, '22023 each of zone_times'),
    ($$reheat_heating_curve(230, 20, '{900,900}', '{300 days,300 days}')$$, '54000 zone_times add up'),
    ($$reheat_heating_curve(230, 20, array_fill(900, '{10001}'), '{1 h}')$$, '54000 zone_temps_c has'),
    ('reheat_cooling_curve(230, 900, NULL)', '22004 wait must not be null'),
    ($$reheat_cooling_curve(230, 900, '1 h', cooling_factor => -1)$$, '22023 cooling_factor must be')
) c (call, expected);

SELECT * FROM finish();
ROLLBACK;
