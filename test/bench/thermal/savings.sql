-- The saving over furnaces in turn, as the paper's assumptions give way to cautious ones.
\ir plans.sql

\set conduction 'UPDATE reheat_line SET cooling_model = ''conduction'';'
\set scale 'UPDATE reheat_furnace SET scale_fraction = 0.01;'
\set holding 'UPDATE reheat_furnace SET holding_fraction = 1;'

CREATE TEMP TABLE saving AS
SELECT place, label, o.*
FROM (VALUES (1, '**the paper''s**', 'SELECT'),
             (2, 'only conduction cooling', :'conduction'),
             (3, 'only 1% scale', :'scale'),
             (4, 'only idle furnaces held hot', :'holding'),
             (5, '**cautious: all three**', :'conduction' || :'scale' || :'holding')
     ) a (place, label, change), pg_temp.outcomes(change, '') o;

\echo '| assumptions | hot | mixed | plant | all |'
\echo '|---|--:|--:|--:|--:|'
SELECT format('| %s | %s |', label, string_agg(cell, ' | ' ORDER BY family))
FROM (SELECT place, label, family,
             format('%s%% (%s to %s)', round(avg(saving_percent)::numeric, 1),
                    round(min(saving_percent)::numeric, 1), round(max(saving_percent)::numeric, 1))
             || CASE WHEN count(*) > count(saving_percent)
                     THEN format(', %s without a baseline', count(*) - count(saving_percent))
                     ELSE '' END AS cell
      FROM saving GROUP BY place, label, ROLLUP (family)) cells
GROUP BY place, label ORDER BY place;
