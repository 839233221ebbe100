-- Loads benchmark plans under the paper's assumptions, and tries changes to them.

\ir ../load.sql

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
