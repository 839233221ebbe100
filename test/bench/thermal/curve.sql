-- The direct calculations.
\ir timer.sql

\echo '| call | ms |'
\echo '|---|--:|'
SELECT format('| %s | %s |', label, round(1000 * pg_temp.seconds('SELECT count(*) FROM ' || call, 100), 1))
FROM (VALUES
    ('a 230 mm slab''s curve over 3 hours',
     $$reheat_heating_curve(230, 20, '{950,1200,1290,1260}', '{50 min,45 min,45 min,40 min}')$$),
    ('its heating time', 'reheat_heating_time(230, 20)'),
    ('the same, 1,300 mm wide', 'reheat_heating_time(230, 20, width_mm => 1300)'),
    ('a 150 mm square billet''s heating time', 'reheat_heating_time(150, 20, width_mm => 150)')
) c (label, call);
