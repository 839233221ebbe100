#!/usr/bin/env bash
# Each of these calls would compute for minutes, and must heed a timeout instead.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
main_start

times_out() {
    local started=$SECONDS
    throws "$1 is cancelled" 57014 "SET statement_timeout = '1 s'" "$2"
    succeeds "$1 stops then, and not when it is done" test $((SECONDS - started)) -lt 10
}

times_out 'a heating curve' "
    SELECT count(*) FROM reheat_heating_curve(100, 20,
        ARRAY(SELECT 700 + 600 * (n % 2) FROM generate_series(1, 8000) n),
        array_fill(interval '1 h', '{8000}'), width_mm => 500)"

sql "SELECT reheat_sample_plan(20000)" "UPDATE reheat_line SET cooling_model = 'conduction'" \
    "UPDATE reheat_billet SET heating_time = NULL, thickness_mm = 1 + seq % 1500,
         target_temp_c = 100 + seq % 1100" \
    "INSERT INTO reheat_furnace_zone (line_id, furnace_id, seq, length_mm, temp_c, absorption)
     SELECT line_id, furnace_id, n, 1000, 1200 + 10 * row_number() OVER (), 0.05
     FROM reheat_furnace, generate_series(1, 5) n" >/dev/null
times_out 'tabulation' "
    SELECT count(*) FROM reheat_plan, reheat_billet_heating(plan_id)"
never_crashed main
