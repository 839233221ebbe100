-- What the input tables accept, refuse and keep.
BEGIN;
\ir support/small_plan.sql
SELECT no_plan();

SELECT pg_temp.small_plan(3);
SELECT pg_temp.record('A', 'F1', 0, 60);
INSERT INTO reheat_mill_stop VALUES ('L', pg_temp.at(0), pg_temp.at(1));
INSERT INTO reheat_outage VALUES ('L', 'F1', pg_temp.at(0), pg_temp.at(1));

CREATE TEMP TABLE inputs AS
SELECT unnest('{reheat_line,reheat_furnace,reheat_plan,reheat_billet,reheat_mill_stop,reheat_outage}'
              ::regclass[]) AS relation;

-- Every column is tried, so that a new one cannot come without its check.
SELECT is_empty($$
    SELECT relation, attname, value
    FROM inputs
    JOIN pg_attribute ON attrelid = relation AND attnum > 0
    JOIN (VALUES ('float8'::regtype, '{NaN,Infinity,-Infinity,1e300,-1e300}'::text[]),
                 ('timestamptz', '{infinity,-infinity,294000-01-01,4000-01-01 BC}'),
                 ('interval', '{-1 s,1 month,1 month -29 days,367 days,2000000000 days}'),
                 ('float8[]', '{"{}","{1,NaN,1}","{1,NULL,1}","{1,0,1}","{{1},{1},{1}}","{1,1}"}'),
                 ('text[]', ARRAY['{}', '{F1,NULL}', '{{F1},{F1}}', format('{%s}', repeat('x', 5000))]),
                 ('text', ARRAY[repeat('x', 1001)]),
                 ('jsonb', ARRAY['[]', '1', 'null', '{"timelimit": "1 s"}'])) bad(type, list)
        ON type = atttypid,
    unnest(list) value
    WHERE pg_temp.raised(format('UPDATE %s SET %I = %L', relation, attname, value)) NOT LIKE '23514 %'
$$, 'every column refuses values that can never be right');

SELECT throws_ok('UPDATE ' || change, '23514', NULL, 'refused: ' || change)
FROM unnest(ARRAY[
    'reheat_furnace SET capacity = 0',
    'reheat_furnace SET holding_fraction = 1.01',
    'reheat_furnace SET water_out_temp_c = 29',
    'reheat_line SET cooling_model = ''newton''',
    'reheat_billet SET thickness_mm = 0',
    'reheat_billet SET mass_kg = 0',
    'reheat_billet SET heating_time = ''0''',
    'reheat_billet SET billet_id = '''' WHERE seq = 1',
    'reheat_billet SET charged_at = now() WHERE seq = 2',
    'reheat_billet SET charged_furnace_id = ''F1'' WHERE seq = 2',
    'reheat_billet SET discharged_at = now() WHERE seq = 2',
    'reheat_billet SET discharged_at = charged_at WHERE seq = 1',
    'reheat_mill_stop SET ends_at = starts_at',
    'reheat_outage SET ends_at = starts_at']) change;

SELECT lives_ok('UPDATE reheat_billet SET thickness_mm = 0.23, mass_kg = 24',
                'a likely wrong unit is stored, for reheat_check to warn of');
SELECT lives_ok('INSERT INTO reheat_mill_stop SELECT * FROM reheat_mill_stop', 'windows may repeat');

UPDATE reheat_billet SET seq = 5 - seq WHERE seq IN (2, 3);
SELECT is(string_agg(billet_id, '' ORDER BY seq), 'ACB', 'two billets swap in one statement')
FROM reheat_billet;
SELECT throws_ok('UPDATE reheat_billet SET seq = 1', '23505', NULL, 'but cannot share a place');
SELECT throws_ok($$UPDATE reheat_billet SET billet_id = 'A'$$, '23505', NULL, 'nor an id');

-- Ids.
INSERT INTO reheat_plan (line_id, starts_at, name) VALUES ('L', now(), 'generated');
SELECT cmp_ok(plan_id, '>', 2147483647::bigint, 'a generated id is no 32-bit number')
FROM reheat_plan WHERE name = 'generated';
INSERT INTO reheat_plan (plan_id, line_id, starts_at)
SELECT plan_id + n, 'L', now() FROM reheat_plan, generate_series(1, 3) n WHERE name = 'generated';
INSERT INTO reheat_plan (line_id, starts_at, name) VALUES ('L', now(), 'next');
SELECT is(max(plan_id) - min(plan_id), 4::bigint, 'generated ids pass over given ones')
FROM reheat_plan WHERE name IS NOT NULL;
SELECT throws_ok('UPDATE reheat_plan SET plan_id = 2 WHERE plan_id = 1', '23001', NULL,
                 'a plan cannot be renumbered away from its billets');

-- What belongs to a plan goes with it.
SELECT reheat_sample_plan(5);
DELETE FROM reheat_plan WHERE plan_id = 1;
SELECT is(count(*), 5::bigint, 'deleting a plan removes its billets and no others') FROM reheat_billet;
TRUNCATE reheat_plan;
SELECT is_empty('TABLE reheat_billet', 'truncating the plans removes all billets');

-- A parallel restore loads the tables in any order.
SELECT is_empty($$SELECT conname FROM pg_constraint JOIN inputs ON conrelid = relation
                  WHERE contype = 'f'$$, 'there are no foreign keys');
SELECT is_empty($$SELECT tgname FROM pg_trigger JOIN inputs ON tgrelid = relation
                  WHERE tgtype & 4 <> 0 AND NOT tgisinternal$$, 'there are no insert triggers');
SELECT bag_has($$SELECT unnest(extconfig)::regclass FROM pg_extension WHERE extname = 'reheat'$$,
               $$TABLE inputs UNION ALL SELECT 'reheat_plan_plan_id_seq'$$,
               'the tables and the sequence are marked for pg_dump');

SELECT * FROM finish();
ROLLBACK;
