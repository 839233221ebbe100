-- Plans that are small enough to time by hand. Every one is plan 1 on line L.

SET LOCAL TimeZone = 'UTC';
SET LOCAL client_min_messages = error;

-- The instant this many minutes into the plan.
CREATE FUNCTION pg_temp.at(minutes float8) RETURNS timestamptz
RETURN timestamptz '2026-03-02 06:00+00' + make_interval(secs => 60 * minutes);

-- Begins again with furnaces F1, F2, ... and cold billets A, B, ... that wait in the yard. Each is
-- 200 x 1000 x 10000 mm, and takes 60 minutes to heat and 2 to roll.
CREATE FUNCTION pg_temp.small_plan(billets int, furnaces int DEFAULT 1, capacity int DEFAULT 10)
RETURNS void LANGUAGE sql AS $$
    DELETE FROM reheat_plan;
    DELETE FROM reheat_line;
    DELETE FROM reheat_furnace;
    DELETE FROM reheat_mill_stop;
    DELETE FROM reheat_outage;
    INSERT INTO reheat_line (line_id) VALUES ('L');
    INSERT INTO reheat_furnace (line_id, furnace_id, capacity)
    SELECT 'L', 'F' || k, capacity FROM generate_series(1, furnaces) k;
    INSERT INTO reheat_plan (plan_id, line_id, starts_at) VALUES (1, 'L', pg_temp.at(0));
    INSERT INTO reheat_billet (plan_id, seq, billet_id, thickness_mm, width_mm, length_mm,
                               heating_time, rolling_time)
    SELECT 1, n, chr(64 + n), 200, 1000, 10000, '60 min', '2 min' FROM generate_series(1, billets) n;
$$;

CREATE FUNCTION pg_temp.record(billet text, furnace text, charged float8, discharged float8 DEFAULT NULL)
RETURNS void LANGUAGE sql AS $$
    UPDATE reheat_billet
    SET charged_furnace_id = furnace, charged_at = pg_temp.at(charged),
        discharged_at = pg_temp.at(discharged)
    WHERE plan_id = 1 AND billet_id = billet
$$;

-- Schedules are written as 'A F1 0 60, B F1 0 62': billet, furnace, minutes of charge and discharge.
CREATE FUNCTION pg_temp.slots(schedule text) RETURNS reheat_slot[]
RETURN ARRAY(SELECT (w[1], w[2], pg_temp.at(w[3]::float8), pg_temp.at(w[4]::float8))::reheat_slot
             FROM string_to_table(schedule, ', ') slot, string_to_array(slot, ' ') w);

CREATE FUNCTION pg_temp.solved(algorithm text DEFAULT 'de_tabu', as_of float8 DEFAULT NULL,
                               options jsonb DEFAULT '{}')
RETURNS text
RETURN (SELECT string_agg(concat_ws(' ', billet_id, furnace_id,
                                    (extract(epoch FROM charge_at - pg_temp.at(0)) / 60)::float8,
                                    (extract(epoch FROM discharge_at - pg_temp.at(0)) / 60)::float8),
                          ', ' ORDER BY ordinality)
        FROM reheat_schedule(1, algorithm => algorithm, as_of => pg_temp.at(as_of),
                             options => options) WITH ORDINALITY);

-- What a statement raises, as 'SQLSTATE message detail hint'.
CREATE FUNCTION pg_temp.raised(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    hint text;
BEGIN
    EXECUTE statement;
    RETURN 'nothing';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(' ', SQLSTATE, SQLERRM, nullif(detail, ''), nullif(hint, ''));
END
$$;
