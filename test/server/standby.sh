#!/usr/bin/env bash
# A streaming standby solves plans and serves reports as its primary does.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
source test/harness/compare.sh

catch_up() {
    on standby eventually "the standby has caught up" \
        "SELECT pg_last_wal_replay_lsn() >= '$(sql 'SELECT pg_current_wal_lsn()')'"
}

# agrees DESCRIPTION QUERY
agrees() {
    sql "$2" >"$scratch/primary"
    on standby sql "$2" >"$scratch/standby"
    same "$1" "$scratch/standby" "$scratch/primary"
}

main_start
standby_start standby main
sql <test/harness/plant.sql >/dev/null
catch_up
is "it streams" "$(on standby sql 'SELECT pg_is_in_recovery(), status FROM pg_stat_wal_receiver')" \
    't|streaming'

agrees "reheat_schedule gives the same rows" 'SELECT * FROM reheat_schedule(1)'
agrees "for a plan under way too" 'SELECT * FROM reheat_schedule(2)'
agrees "reheat_summary" 'SELECT energy_gj, baseline_energy_gj, floor_energy_gj FROM reheat_summary(1)'
agrees "reheat_check" 'SELECT count(*) FROM reheat_check(3)'
agrees "reheat_evaluate" 'SELECT * FROM reheat_evaluate(1, ARRAY(
    SELECT (billet_id, furnace_id, charge_at, discharge_at)::reheat_slot
    FROM reheat_current_schedule WHERE plan_id = 1))'
agrees "reheat_current_run" 'SELECT * FROM reheat_current_run ORDER BY plan_id'
agrees "reheat_current_schedule" 'SELECT * FROM reheat_current_schedule ORDER BY plan_id, seq'
agrees "reheat_report" 'SELECT reheat_report(run_id) FROM reheat_run ORDER BY run_id'
on standby throws "a save is refused there" 25006 'SELECT reheat_save(1)'

stale='SELECT is_stale FROM reheat_current_run WHERE plan_id = 1'
is "a run starts fresh" "$(on standby sql "$stale")" f
sql "UPDATE reheat_billet SET width_mm = width_mm + 10 WHERE plan_id = 1"
catch_up
is "and an edit on the primary makes it stale" "$(on standby sql "$stale")" t
never_crashed standby
