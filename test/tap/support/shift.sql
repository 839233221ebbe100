-- Replays a shift: plan, let ten minutes pass, record what happened, plan again.
--
-- The plant follows the latest schedule, but late: each step has a delay of up to three minutes,
-- and each event up to 40 seconds of its own. On the way 20 billets are appended, the mill stops
-- without notice, and furnace F2 goes out.
--
-- `planner` is a query of the plan id ($1) and the present instant ($2), with the columns
-- billet_id, furnace_id, charge_at and discharge_at. The stop and the outage stay on the sample
-- line, so roll back between replays that are to be compared.

CREATE FUNCTION pg_temp.chance(seed bigint, key text) RETURNS float8
RETURN (hashtextextended(key, seed) & 1048575) / 1048576.0;

CREATE FUNCTION pg_temp.record_facts(plan bigint, slots reheat_slot[], until timestamptz, seed bigint)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    delay CONSTANT interval := '3 min'::interval * pg_temp.chance(seed, until::text) ^ 2;
BEGIN
    UPDATE reheat_billet b SET charged_furnace_id = s.furnace_id, charged_at = happened
    FROM unnest(slots) s,
         LATERAL (SELECT s.charge_at + delay
                         + '40 s'::interval * pg_temp.chance(seed, 'in ' || s.billet_id)) t(happened)
    WHERE (b.plan_id, b.billet_id) = (plan, s.billet_id) AND b.charged_at IS NULL
      AND happened <= until;
    UPDATE reheat_billet b SET discharged_at = happened
    FROM unnest(slots) s,
         LATERAL (SELECT s.discharge_at + delay
                         + '40 s'::interval * pg_temp.chance(seed, 'out ' || s.billet_id)) t(happened)
    WHERE (b.plan_id, b.billet_id) = (plan, s.billet_id) AND b.discharged_at IS NULL
      AND happened <= until AND happened > b.charged_at;
END
$$;

CREATE FUNCTION pg_temp.disturb(plan bigint, step int, present timestamptz)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF step = 6 THEN
        INSERT INTO reheat_billet (plan_id, seq, billet_id, thickness_mm, width_mm, length_mm,
                                   arrives_at, arrival_temp_c, heating_time)
        SELECT plan, 1000 + n, 'A' || n, 230, 1300, 9500,
               present + '2 h'::interval + n * '2 min'::interval, 700, '80 min'
        FROM generate_series(1, 20) n;
    ELSIF step = 12 THEN
        INSERT INTO reheat_outage
        VALUES ('sample', 'F2', present + '1 h', present + '2 h 30 min', 'skid repair');
    ELSIF step = 20 THEN
        INSERT INTO reheat_mill_stop VALUES ('sample', present, present + '45 min', 'cobble');
    END IF;
END
$$;

-- A row for each of the 36 plannings.
CREATE FUNCTION pg_temp.replay_shift(seed bigint, planner text)
RETURNS TABLE (
    step int,
    plan bigint,
    present timestamptz,
    unplanned bigint,       -- billets without a slot
    facts bigint,           -- recorded charges and discharges
    facts_rewritten bigint, -- slots that differ from a record
    in_the_past bigint,     -- slots with a new event before the present
    reassigned bigint)      -- uncharged billets in another furnace than one step before
LANGUAGE plpgsql SET TimeZone = 'UTC' SET DateStyle = 'ISO' SET client_min_messages = error AS $$
DECLARE
    slots reheat_slot[];
    earlier reheat_slot[];
BEGIN
    plan := reheat_sample_plan(100, 0.2, 1.25, seed);
    SELECT starts_at INTO present FROM reheat_plan WHERE plan_id = plan;
    FOR n IN 1..36 LOOP
        step := n;
        PERFORM pg_temp.disturb(plan, step, present);
        EXECUTE format('SELECT array_agg((billet_id, furnace_id, charge_at, discharge_at)::reheat_slot)
                        FROM (%s) planned', planner)
        INTO slots USING plan, present;

        SELECT count(*) FILTER (WHERE s.billet_id IS NULL),
               count(b.charged_at) + count(b.discharged_at),
               count(*) FILTER (WHERE b.charged_furnace_id <> s.furnace_id
                                   OR b.charged_at <> s.charge_at
                                   OR b.discharged_at <> s.discharge_at),
               count(*) FILTER (WHERE b.charged_at IS NULL AND s.charge_at < present
                                   OR b.discharged_at IS NULL AND s.discharge_at < present),
               count(*) FILTER (WHERE b.charged_at IS NULL AND s.furnace_id <> e.furnace_id)
        INTO unplanned, facts, facts_rewritten, in_the_past, reassigned
        FROM reheat_billet b
        LEFT JOIN unnest(slots) s USING (billet_id)
        LEFT JOIN unnest(earlier) e USING (billet_id)
        WHERE b.plan_id = plan;
        RETURN NEXT;

        present := present + '10 min';
        PERFORM pg_temp.record_facts(plan, slots, present, seed);
        earlier := slots;
    END LOOP;
END
$$;
