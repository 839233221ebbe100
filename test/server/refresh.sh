#!/usr/bin/env bash
# reheat_refresh and reheat_save beside other sessions: edits, overlaps, timeouts and kills.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
main_start "restart_after_crash = on"

first=$(sql 'SELECT reheat_sample_plan(5)')
second=$(sql 'SELECT reheat_sample_plan(6)')
third=$(sql 'SELECT reheat_sample_plan(7)')

# A trigger holds up the second plan's save at its last rows, for as long as the gate is shut.
sql <<SQL >/dev/null
UPDATE reheat_plan SET auto_refresh = true;
CALL reheat_refresh();
CREATE TABLE gate ();
CREATE FUNCTION pass_gate() RETURNS trigger LANGUAGE plpgsql AS \$\$
BEGIN
    IF (SELECT plan_id FROM public.reheat_run WHERE run_id = NEW.run_id) = $second THEN
        LOCK public.gate IN ACCESS SHARE MODE;
    END IF;
    RETURN NEW;
END \$\$;
CREATE TRIGGER pass_gate BEFORE INSERT ON reheat_run_heat FOR EACH ROW EXECUTE FUNCTION pass_gate();
SQL

# lock TABLE holds it, from another session, until unlock.
lock() {
    PGAPPNAME=locker sql 'BEGIN' "LOCK $1" 'SELECT pg_sleep(600)' &>/dev/null &
    locker=$!
    eventually "$1 is locked" "SELECT count(*) = 1 FROM pg_stat_activity
        WHERE application_name = 'locker' AND wait_event = 'PgSleep'" >/dev/null
}

unlock() {
    sql "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE application_name = 'locker'" \
        >/dev/null
    wait "$locker" || true
}

# start STATEMENT... runs them in another session, and returns once that waits for the lock.
start() {
    PGAPPNAME=worker sql "$@" &>"$scratch/worker" &
    worker=$!
    eventually 'the worker waits' "SELECT count(*) = 1 FROM pg_stat_activity
        WHERE application_name = 'worker' AND wait_event_type = 'Lock'" >/dev/null
}

worker_pid() {
    sql "SELECT pid FROM pg_stat_activity WHERE application_name = 'worker'"
}

edit() {
    sql "SET lock_timeout = '1 ms'" "UPDATE reheat_billet SET mass_kg = mass_kg + 1 WHERE $1"
}

# One letter for each plan: t if it is stale.
stale() {
    sql "SELECT string_agg(left(is_stale::text, 1), '' ORDER BY plan_id) FROM reheat_current_run"
}

runs() {
    sql 'SELECT count(*) FROM reheat_run'
}

half_runs() {
    sql "SELECT count(*) FROM reheat_run r
         FULL JOIN (SELECT run_id, count(*) FROM reheat_run_billet GROUP BY 1) b USING (run_id)
         FULL JOIN (SELECT run_id, count(*) FROM reheat_run_furnace GROUP BY 1) f USING (run_id)
         FULL JOIN (SELECT run_id, count(*) FROM reheat_run_heat GROUP BY 1) h USING (run_id)
         WHERE (r.billets = b.count AND f.count = 3 AND h.count = 39) IS NOT TRUE"
}

# The run to start from is read after the plan and before the search.
for call in 'CALL reheat_refresh()' "SELECT reheat_save($first, options => '{\"start_run\": 1}')"; do
    edit "plan_id = $first"
    lock reheat_run_billet
    start "$call"
    edit "plan_id = $first"
    sql "INSERT INTO reheat_mill_stop VALUES
         ('sample', '2026-03-02 06:00+00', '2026-03-02 06:01+00', 'during')"
    unlock
    wait "$worker"
    is "${call%(*}: an edit that commits during the solve leaves the new run stale" \
        "$(sql "SELECT is_stale, run_id = (SELECT max(run_id) FROM reheat_run)
                FROM reheat_current_run WHERE plan_id = $first")" 't|t'
    is 'and the run holds nothing of it' \
        "$(sql "SELECT count(*) FROM reheat_run_window JOIN reheat_current_run USING (run_id)")" 0
    sql 'DELETE FROM reheat_mill_stop' 'CALL reheat_refresh()'
    is 'the next refresh catches up' "$(stale)" fff
done

edit true
before=$(runs)
lock gate
start 'CALL reheat_refresh()'
is 'each plan is committed on its own, and a run under way is not seen' "$(stale)" ftt
sql "SET lock_timeout = '1 ms'" 'CALL reheat_refresh()'
is 'an overlapping call skips the plan that is being solved' "$(stale)" ftf
succeeds 'the plant can write to everything meanwhile' sql "SET lock_timeout = '1 ms'" 'BEGIN' \
    'UPDATE reheat_furnace SET capacity = 9' 'DELETE FROM reheat_plan' "SELECT reheat_prune('0')" \
    'ROLLBACK'
unlock
wait "$worker"
is 'between them they solve each plan once' "$(stale) $(runs)" "fff $((before + 3))"

log() {
    sql 'SELECT plan_id, sqlstate, attempts, ended_at IS NULL FROM reheat_refresh_log'
}

# Cancelling the statement stands for any timeout that strikes there.
edit true
lock gate
start 'CALL reheat_refresh()'
sql "SELECT pg_cancel_backend($(worker_pid))" >/dev/null
wait "$worker" && fail 'a cancelled refresh fails'
is 'a cancel ends the call, and keeps what was done' "$(stale) $(log)" "ftt $second|57014|1|t"
throws 'statement_timeout covers the whole call' 57014 "SET statement_timeout = '3 s'" \
    'CALL reheat_refresh()'
is 'the slow plan now goes last, and is not logged twice' "$(stale) $(log)" "ftf $second|57014|2|t"

edit "plan_id = $third"
start 'BEGIN' 'CALL reheat_refresh()' 'COMMIT'
sql "SELECT pg_cancel_backend($(worker_pid))" >/dev/null
wait "$worker"
like 'a call that cannot commit ends with a warning' "$(<"$scratch/worker")" 'stopped early'
is 'and so keeps its runs and its log' "$(stale) $(log)" "ftf $second|57014|3|t"
unlock
sql "SET default_transaction_isolation = 'serializable'" "SET search_path = ''" \
    'CALL public.reheat_refresh()'
is 'a plan that timed out is tried again' "$(stale) $(log)" "fff $second|57014|3|f"

# The worker has written the run and its billets when it dies.
for call in 'CALL reheat_refresh()' "SELECT reheat_save($second)"; do
    for signal in TERM KILL; do
        edit "plan_id = $second"
        before=$(runs)
        lock gate
        start "$call"
        kill "-$signal" "$(worker_pid)"
        wait "$worker" && fail 'the worker dies'
        if [[ $signal == KILL ]]; then
            wait "$locker" || true
            eventually 'the server recovers' 'SELECT true' >/dev/null
        else
            unlock
        fi
        is "${call%(*}: SIG$signal leaves no half run" "$(half_runs) $(runs) $(stale)" "0 $before ftf"
        sql 'CALL reheat_refresh()'
        is 'and the next refresh carries on' "$(half_runs) $(stale)" '0 fff'
    done
done

throws 'a read-only transaction cannot save' 25006 'BEGIN READ ONLY' "SELECT reheat_save($first)"

pg_dump -f "$scratch/dump"
sql 'CREATE DATABASE restored'
PGDATABASE=restored sql <"$scratch/dump" >/dev/null
is 'runs are not stale after a restore' "$(PGDATABASE=restored stale)" fff
