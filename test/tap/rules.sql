-- Each rule, from its column to the schedule, on plans that are timed by hand.
BEGIN;
\ir support/small_plan.sql
SELECT no_plan();

-- With one furnace and cold billets, the earliest timing is a best one, but a later start may tie
-- with it. The makespan objective tells those apart.
CREATE FUNCTION pg_temp.discharges(change text, billets int DEFAULT 2, capacity int DEFAULT 10)
RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_temp.small_plan(billets, 1, capacity);
    EXECUTE change;
    RETURN (SELECT string_agg((extract(epoch FROM discharge_at - pg_temp.at(0)) / 60)::float8::text,
                              ' ' ORDER BY seq)
            FROM reheat_schedule(1, 'makespan'));
END
$$;

SELECT is(pg_temp.discharges(change), expected, rule)
FROM (VALUES
    ('mill_busy', 'SELECT', '60 62'),
    ('pause_after', $$UPDATE reheat_billet SET pause_after = '15 min'$$, '60 77'),
    ('the line''s rolling_time',
     $$UPDATE reheat_billet SET rolling_time = NULL; UPDATE reheat_line SET rolling_time = '3 min'$$,
     '60 63'),
    ('arrival', 'UPDATE reheat_billet SET arrives_at = pg_temp.at(3 + 2 * seq)', '65 67'),
    ('nothing is charged before the plan starts',
     'UPDATE reheat_billet SET arrives_at = pg_temp.at(-100)', '60 62'),
    ('charge_transfer', $$UPDATE reheat_line SET charge_transfer = '4 min'$$, '64 68'),
    ('discharge_gap', $$UPDATE reheat_line SET discharge_transfer = '5 min'$$, '60 65'),
    ('charge_gap', $$UPDATE reheat_furnace SET min_charge_gap = '7 min'$$, '60 67'),
    ('mix_gap', $$UPDATE reheat_furnace SET mix_step_c = 300, mix_gap = '9 min';
                  UPDATE reheat_billet SET arrival_temp_c = 326 WHERE seq = 2$$, '60 69'),
    ('no mix_gap at the step itself',
     $$UPDATE reheat_furnace SET mix_step_c = 300, mix_gap = '9 min';
       UPDATE reheat_billet SET arrival_temp_c = 325 WHERE seq = 2$$, '60 62'),
    ('capacity', $$UPDATE reheat_furnace SET capacity = 1;
                   UPDATE reheat_line SET max_mill_idle = '1 h'$$, '60 120'),
    ('hearth_length', $$UPDATE reheat_furnace SET hearth_length_mm = 2099, billet_gap_mm = 50;
                        UPDATE reheat_line SET max_mill_idle = '1 h'$$, '60 120'),
    ('a hearth that is just long enough',
     'UPDATE reheat_furnace SET hearth_length_mm = 2100, billet_gap_mm = 50', '60 62'),
    ('mill_idle holds the first billet back',
     'UPDATE reheat_billet SET arrives_at = pg_temp.at(30) WHERE seq = 2;
      UPDATE reheat_billet SET due_at = pg_temp.at(78) WHERE seq = 1', '78 90'),
    ('not_before', 'UPDATE reheat_billet SET not_before = pg_temp.at(100)', '100 102'),
    ('mill stops that overlap or touch count as one, and not as idle',
     $$UPDATE reheat_billet SET due_at = pg_temp.at(60) WHERE seq = 1;
       INSERT INTO reheat_mill_stop VALUES ('L', pg_temp.at(63), pg_temp.at(80)),
           ('L', pg_temp.at(70), pg_temp.at(90)), ('L', pg_temp.at(90), pg_temp.at(100)),
           ('another line', pg_temp.at(0), pg_temp.at(500))$$, '60 100'),
    ('outage', $$INSERT INTO reheat_outage VALUES ('L', 'F1', pg_temp.at(59), pg_temp.at(200))$$,
     '260 262'),
    ('windows that are long past do not count towards the year',
     $$INSERT INTO reheat_mill_stop VALUES ('L', '2001-01-01', '2001-01-02');
       INSERT INTO reheat_outage VALUES ('L', 'demolished', '2001-01-01', '2001-01-02')$$, '60 62'),
    ('fractions of a second are rounded to the safe side',
     $$UPDATE reheat_billet SET heating_time = '3599.2 s', rolling_time = '119.001 s'$$, '60 62')
) cases(rule, change, expected);

SELECT is(pg_temp.discharges('SELECT', 1, 1), '60', 'one billet in a furnace for one');
SELECT pg_temp.small_plan(0);
SELECT is_empty('SELECT * FROM reheat_schedule(1)', 'no billets, no rows');
SELECT is_empty('SELECT * FROM reheat_summary(1)', 'and no summary');
SELECT is_empty('SELECT * FROM reheat_evaluate(1)', 'and nothing to price');

-- The choice of furnace.
CREATE FUNCTION pg_temp.furnaces(algorithm text) RETURNS text
RETURN (SELECT string_agg(furnace_id, ' ' ORDER BY seq) FROM reheat_schedule(1, algorithm => algorithm));

SELECT pg_temp.small_plan(4, 3);
UPDATE reheat_furnace SET furnace_id = (ARRAY['a', 'B', 'F10'])[right(furnace_id, 1)::int];
SELECT is(pg_temp.furnaces('in_turn'), 'B F10 a B', 'in_turn deals in byte order');
UPDATE reheat_furnace SET water_flow_t_h = 100 WHERE furnace_id = 'F10';
SELECT is(pg_temp.furnaces('de_tabu'), 'F10 F10 F10 F10', 'the search takes the thriftiest furnace');
UPDATE reheat_billet SET allowed_furnaces = '{a,a}' WHERE seq = 2;
SELECT is(pg_temp.furnaces('de_tabu'), 'a a a a', 'allowed_furnaces');
SELECT is(pg_temp.furnaces('in_turn'), 'B a B F10', 'in_turn passes over a furnace that is not allowed');

SELECT pg_temp.small_plan(3, 2);
INSERT INTO reheat_outage VALUES ('L', 'F1', pg_temp.at(30), '9999-01-01');
SELECT is(pg_temp.furnaces(algorithm), 'F2 F2 F2', algorithm || ' avoids a furnace that is out for good')
FROM unnest('{de_tabu,in_turn}'::text[]) algorithm;

SELECT * FROM finish();
ROLLBACK;
