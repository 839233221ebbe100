#!/usr/bin/env bash
# One backend's memory stays flat over CALLS calls, of which some fail and some are cancelled.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
calls=${CALLS:-400}

main_start
sql <test/harness/plant.sql >/dev/null
big=$(sql 'SELECT reheat_sample_plan(300)')
impossible=$(sql 'SELECT reheat_sample_plan(5)')
sql "UPDATE reheat_billet SET due_at = '2026-03-02 06:01+00' WHERE plan_id = $impossible"

brief="options => '{\"generations\": 2}'"
stored="ARRAY(SELECT (billet_id, furnace_id, charge_at, discharge_at)::reheat_slot
              FROM reheat_run_billet WHERE run_id = 2)"
working=(
    "SELECT count(*) FROM reheat_schedule(1, $brief)"
    "SELECT count(*) FROM reheat_summary(2, 'residence', $brief)"
    "SELECT count(*) FROM reheat_convergence(1, algorithm => 'paper', $brief)"
    "SELECT count(*) FROM reheat_schedule(3, algorithm => 'in_turn')"
    "SELECT count(*) FROM reheat_check($impossible)"
    "SELECT count(*) FROM reheat_evaluate(2, $stored)"
    "SELECT count(*) FROM reheat_violations(2, $stored)"
    "SELECT count(reheat_report(reheat_save(1, $brief, publish => false)))"
    "SELECT count(reheat_heating_time(200, 600))"
    "SELECT count(reheat_import_billets(3, 'billet_id,thickness_mm,width_mm,length_mm
     N1,200,1000,9000'))"
)
failing=(
    "SELECT count(*) FROM reheat_schedule($impossible)"
    "SELECT count(*) FROM reheat_schedule(404)"
    "SELECT count(*) FROM reheat_schedule(1, options => '{\"unknown\": 1}')"
    "SELECT count(reheat_import_billets(3, 'billet_id,thickness_mm
     N1,thick'))"
)
endless=(
    "SELECT count(*) FROM reheat_schedule($big, time_limit => '50 min')"
    "SELECT count(reheat_save($big, 'residence', time_limit => '50 min'))"
    "SELECT count(*) FROM reheat_convergence($big, algorithm => 'paper', time_limit => '50 min')"
    "SELECT count(*) FROM reheat_sensitivity($big, time_limit => '50 min')"
    "SELECT count(reheat_save($big, time_limit => '50 min'))"
)
per_round=$((${#working[@]} + ${#failing[@]} + ${#endless[@]} + 1))
rounds=$((calls / per_round))

# The timeout differs from round to round, to land in loading and set-up as well as in the search.
round() {
    printf '%s;\n' "${working[@]}" "${failing[@]}" 'CALL reheat_refresh()'
    printf "SET LOCAL statement_timeout = $((1 + $1 % 25)) \\\\; %s;\n" "${endless[@]}"
}

# What the server has counted, and what the process holds, in kB. The second would show a malloc.
measure() {
    echo "SELECT '$1', sum(used_bytes)::bigint / 1024 AS counted,
                 substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)') AS held,
                 count(*) FILTER (WHERE name ~ '^reheat') AS contexts
          FROM pg_backend_memory_contexts;"
}

# flat DESCRIPTION reads the two measurements. Losing 1 kB in each call would fail it.
flat() {
    local counted_before counted held_before held contexts
    IFS='|' read -r _ counted_before held_before _ < <(grep '^before|' "$scratch/output")
    IFS='|' read -r _ counted held contexts < <(grep '^after|' "$scratch/output")
    is "$1 leave no memory context behind" "$contexts" 0
    succeeds "the server counts $counted_before kB before them and $counted kB after" \
        test $((counted - counted_before)) -lt 128
    succeeds "the process holds $held_before kB before them and $held kB after" \
        test $((held - held_before)) -lt 4096
}

# The first rounds fill the server's caches of plans and catalogs.
warm_up=8
{
    for ((n = 0; n < warm_up; n++)); do round $((24 - n)); done
    measure warm
    measure before
    for ((n = 0; n < rounds; n++)); do round "$n"; done
    measure after
} | psql -XqAt -v VERBOSITY=sqlstate >"$scratch/output" 2>"$scratch/errors"

total=$((warm_up + rounds))
is "each call ends as it should" \
    "$(grep -oE '(ERROR|FATAL|WARNING): .*' "$scratch/errors" | sort | uniq -c | xargs)" \
    "$(xargs <<<"$((2 * total)) ERROR: 22023 $((${#endless[@]} * total)) ERROR: 57014
                 $total ERROR: P0002 $total ERROR: RH001")"
flat "$((rounds * per_round)) statements"

# Within one statement, nothing is freed for us at the end of each call.
sql >"$scratch/output" <<SQL
CREATE FUNCTION pg_temp.repeat_calls(rounds int) RETURNS SETOF text LANGUAGE plpgsql AS \$f\$
DECLARE
    measured record;
BEGIN
    FOR n IN -$warm_up..rounds LOOP
        ${working[0]/SELECT/PERFORM};
        ${working[4]/SELECT/PERFORM};
        ${working[8]/SELECT/PERFORM};
        BEGIN
            ${failing[0]/SELECT/PERFORM};
        EXCEPTION WHEN SQLSTATE 'RH001' THEN
        END;
        CONTINUE WHEN n NOT IN (-1, 0, rounds);
        EXECUTE \$q\$$(measure x)\$q\$ INTO measured;
        RETURN NEXT concat_ws('|', CASE n WHEN 0 THEN 'before' WHEN rounds THEN 'after' END,
                              measured.counted, measured.held, measured.contexts);
    END LOOP;
END \$f\$;
SELECT pg_temp.repeat_calls($((calls / 4)));
SQL
flat "$calls calls in one statement"
never_crashed main
