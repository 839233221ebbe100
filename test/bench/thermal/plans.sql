-- Loads benchmark plans under the paper's assumptions, and tries changes to them.

-- Inserts only the columns that an object has, so that the others take their defaults.
CREATE FUNCTION pg_temp.insert_rows(target regclass, objects jsonb, common jsonb)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    object jsonb;
BEGIN
    FOR object IN SELECT value || common FROM jsonb_array_elements(objects) LOOP
        EXECUTE format('INSERT INTO %1$s (%2$s) SELECT %2$s FROM jsonb_populate_record(NULL::%1$s, $1)',
                       target, (SELECT string_agg(quote_ident(key), ', ') FROM jsonb_object_keys(object) key))
        USING object;
    END LOOP;
END
$$;

CREATE FUNCTION pg_temp.load(file jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    line CONSTANT jsonb := jsonb_build_object('line_id', file -> 'line' -> 'line_id');
    plan CONSTANT jsonb := jsonb_build_object('plan_id', (SELECT count(*) + 1 FROM reheat_plan));
BEGIN
    PERFORM pg_temp.insert_rows('reheat_line', jsonb_build_array(file -> 'line'), line);
    PERFORM pg_temp.insert_rows('reheat_furnace', file -> 'furnaces', line);
    PERFORM pg_temp.insert_rows('reheat_mill_stop', file -> 'mill_stops', line);
    PERFORM pg_temp.insert_rows('reheat_outage', file -> 'outages', line);
    PERFORM pg_temp.insert_rows('reheat_plan', jsonb_build_array(file -> 'plan'), line || plan);
    PERFORM pg_temp.insert_rows('reheat_billet', file -> 'billets', plan);
END
$$;

\set files `cd test/bench/plans && echo "[" && for f in hot-* mixed-* plant-plain-* plant-rules-* plant-stops-* plant-outage-* plant-day-*; do cat "$f" && echo ","; done && echo "null]"`
SELECT pg_temp.load(file) FROM jsonb_array_elements(:'files') file WHERE file <> 'null' \g /dev/null
UPDATE reheat_furnace SET scale_fraction = DEFAULT, holding_fraction = DEFAULT;

CREATE TYPE pg_temp.outcome AS (family text, plan_id bigint, energy_gj float8, saving_percent float8);

-- Solves the plans whose names match after a change, which is then undone.
CREATE FUNCTION pg_temp.outcomes(change text, names text) RETURNS SETOF pg_temp.outcome
LANGUAGE plpgsql AS $$
DECLARE
    results pg_temp.outcome[];
BEGIN
    EXECUTE change;
    results := ARRAY(SELECT (split_part(p.name, '-', 1), p.plan_id, energy_gj, saving_percent)::pg_temp.outcome
                     FROM (SELECT * FROM reheat_plan WHERE name ~ names OFFSET 0) p,
                          reheat_summary(p.plan_id));
    RAISE transaction_rollback;
EXCEPTION WHEN transaction_rollback THEN
    RETURN QUERY SELECT * FROM unnest(results);
END
$$;
