-- Every way of saving a rolling list gives the same billets as the clean one.
BEGIN;
SET LOCAL client_min_messages = warning;
SET LOCAL TimeZone = 'Asia/Shanghai';
SELECT no_plan();

CREATE FUNCTION pg_temp.billets(file bytea, options jsonb DEFAULT '{}') RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    plan bigint := reheat_sample_plan(0);
BEGIN
    PERFORM reheat_import_billets(plan, file, options);
    RETURN (SELECT string_agg(concat_ws('|', seq, billet_id, grade, thickness_mm, width_mm, length_mm,
                                        mass_kg, arrives_at AT TIME ZONE 'UTC', arrival_temp_c,
                                        heating_time), E'\n' ORDER BY seq)
            FROM reheat_billet WHERE plan_id = plan);
END
$$;

CREATE FUNCTION pg_temp.same(form text, file bytea, options jsonb DEFAULT '{}') RETURNS text
LANGUAGE sql AS $$
    SELECT is(pg_temp.billets(file, options),
              E'1|007|Q235|230|1250|9500|21400|2026-03-24 22:10:00|650|01:30:00\n'
               '2|7|DC01|210.5|1001|10200|16870|2026-03-25 10:05:00|02:15:00', form)
$$;

CREATE FUNCTION pg_temp.utf8(text) RETURNS bytea LANGUAGE sql RETURN convert_to($1, 'UTF8');

CREATE FUNCTION pg_temp.utf16(file text, big_endian boolean) RETURNS bytea LANGUAGE sql AS $$
    SELECT string_agg(CASE WHEN big_endian THEN unit ELSE substr(unit, 2) || substr(unit, 1, 1) END,
                      '' ORDER BY n)
    FROM unnest(string_to_array(file, NULL)) WITH ORDINALITY c (letter, n),
         substr(int4send(ascii(letter)), 3) unit
$$;

\set header 'billet_id,grade,thickness_mm,width_mm,length_mm,mass_kg,arrives_at,arrival_temp_c,heating_time'
\set one '007,Q235,230,1250,9500,21400,2026-03-25 06:10,650,01:30:00'
\set two '7,DC01,210.5,1001,10200,16870,2026-03-25 18:05,,02:15:00'
\set rows :one '\n' :two '\n'
\set clean :header '\n' :rows
\set chinese '板坯号,钢种,厚度（mm）,宽度,长度【毫米】,重量/kg,到达时间,温度（℃）,加热时间\n' :rows
\set western 'Slab ID,Steel grade,Thickness,Width,Length,Weight,Arrival,Temp (°C),Heating time\n' :rows

SELECT pg_temp.same(form, file) FROM (VALUES
    ('UTF-8', pg_temp.utf8(:'chinese')),
    ('UTF-8 with a mark', '\xefbbbf'::bytea || pg_temp.utf8(:'chinese')),
    ('UTF-16 LE with tabs, as Excel''s Unicode text',
     '\xfffe'::bytea || pg_temp.utf16(translate(:'chinese', ',', E'\t'), false)),
    ('UTF-16 BE', '\xfeff'::bytea || pg_temp.utf16(:'chinese', true)),
    ('UTF-16 LE without a mark', pg_temp.utf16(:'chinese', false)),
    ('UTF-16 BE without a mark', pg_temp.utf16(:'clean', true)),
    ('GB18030', convert_to(:'chinese', 'GB18030')),
    ('GB18030 with a mark', convert_to(U&'\FEFF' || :'chinese', 'GB18030')),
    ('GB18030 in one unit only', convert_to(replace(:'western', '°C', '℃'), 'GB18030')),
    ('Windows-1252 that is valid GB18030 too', convert_to(:'western', 'WIN1252'))
) v (form, file);

SELECT pg_temp.same(form, pg_temp.utf8(file)) FROM (VALUES
    ('the clean file', :'clean'),
    ('semicolons', translate(:'clean', ',', ';')),
    ('tabs', translate(:'clean', ',', E'\t')),
    ('a sep= line', E'sep=^\n' || translate(:'clean', ',', '^')),
    ('CR LF', replace(:'clean', E'\n', E'\r\n')),
    ('CR', replace(:'clean', E'\n', E'\r')),
    ('mixed line ends, and none at the end', :'header' || E'\r' || :'one' || E'\r\n' || :'two'),
    ('every field quoted', '"' || replace(replace(trim(:'clean', E'\n'), ',', '","'), E'\n', E'"\n"') || '"'),
    ('spaces around fields', replace(:'clean', ',', U&'\00A0 , ')),
    ('a title block', E'"Mill 2" list; early, late\nGrade,all,Width,any\n\n' || :'clean'),
    ('empty rows', E'\n' || :'header' || E'\n\n' || :'one' || E'\n,,,,,\n  \n' || :'two' || E'\n\n'),
    ('a trailing separator', replace(:'clean', E'\n', E',\n')),
    ('a trailing separator on the billets only', :'header' || E'\n' || replace(:'rows', E'\n', E',\n')),
    ('rows padded to a sheet''s full width', replace(:'clean', E'\n', repeat(',', 16000) || E'\n')),
    ('a totals row', :'clean' || 'Total,,440.5,2251,19700,38270,,,'),
    ('a totals row with a count, and a signature', :'clean' || E'合计：2块,,,,,38270\n制表：,某'),
    ('a totals row without a label', :'clean' || ',,,,,38270,,,'),
    ('a subtotal, a comment and a repeated header',
     concat_ws(E'\n', :'header', :'one', ',Subtotal,,,,21400', '# page 2', :'header', :'two')),
    ('a Markdown fence', E'```csv\n' || :'clean' || '```'),
    ('upper-case headers', upper(:'header') || E'\n' || :'rows'),
    ('headers in another order, with units, among unknown ones',
     E'Heating time (min),Customer,Weight [t],Length (m),Width (m),Thickness (cm),ID,Slab No.,Arrival,Temperature °C,Grade\n'
      '90,Total,21.4,9.5,1.25,23,x,007,2026-03-25 06:10,650,Q235\n'
      '135,"A, B\nand ""C""",16.87,10.2,1.001,21.05,y,7,2026-03-25 18:05,N/A,DC01'),
    ('a row of units',
     E'id,grade,thickness,width,length,mass,arrival,temp,heating\n,,mm,mm,(m),t,,°C,s\n'
      '007,Q235,230,1250,9.5,21.4,2026-03-25 06:10,650,5400\n7,DC01,210.5,1001,10.2,16.87,2026-03-25 18:05,-,8100'),
    ('decimal commas and thousands points',
     translate(:'header', ',', ';') || E'\n007;Q235;230;1.250;9.500;21.400;25.03.2026 06:10;650;90 min\n'
      '7;DC01;210,5;1.001;10.200;16.870,0;25.03.2026 18:05;;2,25 h'),
    ('thousands commas, US dates',
     :'header' || E'\n007,Q235,230,"1,250","9,500","21,400",3/25/2026 6:10 AM,650,1:30:00\n'
      '7,DC01,210.5,"1,001","10,200","16,870",3/25/2026 6:05 PM,,2 h 15 min'),
    ('thousands that only their size settles',
     replace(replace(replace(:'clean', '9500', '"9,500"'), '210.5', '2105e-1'), '21400', '21 400')),
    ('year first with slashes', replace(replace(:'clean', '2026-03-25', '2026/3/25'), '06:10', '6:10')),
    ('day first with slashes', replace(:'clean', '2026-03-25', '25/03/2026')),
    ('offsets in the cells',
     replace(replace(:'clean', '25 06:10', '24T22:10:00Z'), '18:05', '11:05+01:00')),
    ('an offset in the header',
     replace(replace(replace(:'clean', 'arrives_at', 'Arrival (UTC+9)'), '06:10', '07:10'), '18:05', '19:05')),
    ('an id guarded by a formula', replace(:'clean', '007', '="007"')),
    ('seq against the file''s order', 'seq,' || :'header' || E'\n2,' || :'two' || E'\n1,' || :'one')
) v (form, file);

SELECT pg_temp.same(form, pg_temp.utf8(file), options::jsonb) FROM (VALUES
    ('option columns', replace(replace(:'clean', 'thickness_mm', 'Dicke (mm)'), 'grade', 'Güte'),
     '{"columns": {"dicke": "thickness_mm", "Güte": "grade"}}'),
    ('option columns settles a tie', replace(:'clean', 'heating_time', 'heating_time,Slab ID'),
     '{"columns": {"Slab ID": null}}'),
    ('option units', replace(replace(:'clean', '01:30:00', '90'), '02:15:00', '135'),
     '{"units": {"heating_time": "min"}}'),
    ('option units for two-part times', replace(:'clean', E':00\n', E'\n'),
     '{"units": {"heating_time": "h:mm"}}'),
    ('option date_order', replace(:'clean', '2026-03-25', '26/03/25'), '{"date_order": "ymd"}'),
    ('option date_order with dots', replace(:'clean', '2026-03-25', '03.25.2026'), '{"date_order": "mdy"}'),
    ('option separator', translate(:'clean', ',', '~'), '{"separator": "~"}'),
    ('option time_zone by name', replace(replace(:'clean', '06:10', '07:10'), '18:05', '19:05'),
     '{"time_zone": "Asia/Tokyo"}'),
    ('option time_zone counts east', :'clean', '{"time_zone": "UTC+8"}')
) v (form, file, options);

SELECT is(split_part(pg_temp.billets(convert_to(replace(:'clean', 'Q235', grade), encoding), options::jsonb), '|', 3),
          grade, format('the grade %s in %s', grade, encoding))
FROM (VALUES ('Güte', 'WIN1252', '{}'), ('普碳钢', 'GB18030', '{}'),
             ('20钢', 'GB18030', '{"encoding": "GB18030"}'),
             ('Ст3сп', 'WIN1251', '{"encoding": "windows-1251"}')) v (grade, encoding, options);

SELECT matches(pg_temp.billets(pg_temp.utf8(replace(replace(:'clean', '2026-03-25 06', '03/04/2026 06'),
                                                    '2026-03-25', later)), options::jsonb),
               expected, form)
FROM (VALUES ('a later date shows that the day is first', '13/04/2026', '{}', '2026-04-02 22:10'),
             ('a later date shows that the month is first', '03/13/2026', '{}', '2026-03-03 22:10'),
             ('date_order dmy', '03/04/2026', '{"date_order": "dmy"}', '2026-04-02 22:10'),
             ('date_order mdy', '03/04/2026', '{"date_order": "mdy"}', '2026-03-03 22:10')
) v (form, later, options, expected);

SELECT matches(pg_temp.billets(pg_temp.utf8(replace(:'clean', '2026-03-25 06:10', '2026-10-25 02:30')),
                               jsonb_build_object('time_zone', 'Europe/Berlin', 'repeated_hour', which)),
               expected, 'repeated_hour ' || which)
FROM (VALUES ('first', '2026-10-25 00:30'), ('second', '2026-10-25 01:30')) v (which, expected);

SELECT matches(pg_temp.billets(E'id;thickness;width;length;heating (min)\nA;230;1250;9500;1,500',
                               jsonb_build_object('decimal_mark', mark)), expected, 'decimal_mark ' || mark)
FROM (VALUES (',', '00:01:30$'), ('.', '25:00:00$')) v (mark, expected);

SELECT reheat_sample_plan(0) AS plan \gset
SELECT is(reheat_import_billets(:plan, pg_temp.utf8(
    E'billet_id,thickness_mm,width_mm,length_mm,cooling_factor,target_temp_c,max_residence,rolling_time,'
     'pause_after,allowed_furnaces,not_before,due_at,charged_furnace_id,charged_at,discharged_at\n'
     '"SUM-1 ""x""",230,1250,9500,0.4,1180,4 h,95 s,15 min,"01; Ofen 2",2026-03-25 07:00,2026-03-25 09:00,'
     '01,2026-03-25 05:00,2026-03-25 08:00:00.25')), 1, 'it returns the count');
SELECT results_eq(
    $$SELECT billet_id, cooling_factor, target_temp_c, max_residence, rolling_time, pause_after, allowed_furnaces,
             not_before, due_at, charged_furnace_id, charged_at, discharged_at
      FROM reheat_billet WHERE plan_id = $$ || :plan,
    $$VALUES ('SUM-1 "x"', 0.4::float8, 1180::float8, interval '4 h', interval '95 s', interval '15 min',
              ARRAY['01', 'Ofen 2'], timestamptz '2026-03-25 07:00', timestamptz '2026-03-25 09:00', '01',
              timestamptz '2026-03-25 05:00', timestamptz '2026-03-25 08:00:00.25')$$,
    'the other columns arrive too');

SELECT * FROM finish();
ROLLBACK;
