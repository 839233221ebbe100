#!/usr/bin/env bash
# Imports and reports where one session in a UTF-8 database cannot show them.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
main_start "client_min_messages = warning"
export PGCLIENTENCODING=UTF8

# import PLAN TEXT prints the statement that imports a text as a UTF-8 file.
import() {
    echo "SELECT ${schema-}reheat_import_billets($1, decode('$(printf %b "$2" | base64)', 'base64'))"
}

sql 'CREATE ROLE planner LOGIN' 'CREATE ROLE reader LOGIN' \
    "CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0"
(
    export PGDATABASE=latin schema='"Hot Mill".'
    sql 'CREATE SCHEMA "Hot Mill"' 'CREATE EXTENSION reheat SCHEMA "Hot Mill"' \
        "SELECT ${schema}reheat_grant('planner', 'planner'), ${schema}reheat_grant('reader', 'reader')" >/dev/null
    plan=$(sql "SELECT ${schema}reheat_sample_plan(0)")
    export PGUSER=planner PGOPTIONS='-c search_path= -c client_min_messages=notice'
    file='板坯号,厚度,宽度,长度,备注\nGröße,230,1250,9500,急'

    like 'a planner imports into a Latin-1 database, with no search_path' \
        "$(sql "$(import "$plan" "$file")" 2>&1)" 'skipped columns: "\?\?"'
    is 'and a second import finds the same billet' \
        "$(sql "$(import "$plan" "$file")" "SELECT billet_id FROM ${schema}reheat_billet" 2>/dev/null)" $'1\nGröße'
    throws 'an id that the database cannot hold is a bad cell' 22023 "$(import "$plan" "${file/Größe/钢}")"
    run=$(sql "SELECT ${schema}reheat_save($plan)")
    export PGUSER=reader
    like 'a reader gets the report' "$(sql "SELECT ${schema}reheat_report($run)" | grep '<td>Gr')" 'Gr&#246;&#223;e'
    like 'and the export' "$(sql "SELECT billet_id FROM ${schema}reheat_export($run)")" 'Größe'
    throws 'but cannot import' 42501 "$(import "$plan" "$file")"
)

# The import waits for the session that is recording a fact, and then sees that fact.
plan=$(sql 'SELECT reheat_sample_plan(1)')
coproc recorder { sql; }
echo "BEGIN; UPDATE reheat_billet SET charged_furnace_id = 'F2', charged_at = '2026-03-02 06:05Z';" >&"${recorder[1]}"
eventually 'a fact is being recorded' "SELECT count(*) = 1 FROM pg_stat_activity
    WHERE state = 'idle in transaction' AND backend_xid IS NOT NULL"
sql "$(import "$plan" 'id,thickness,width,length,discharged at\nS00001,199,1250,9500,2026-03-02 08:00Z')" >/dev/null &
importer=$!
eventually 'the import waits' "SELECT count(*) = 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
printf 'COMMIT;\n\\q\n' >&"${recorder[1]}"
wait "$importer"
is 'and both changes hold' \
    "$(sql 'SELECT thickness_mm, charged_furnace_id, discharged_at::time FROM reheat_billet')" '199|F2|08:00:00'

throws 'a long import can be cancelled' 57014 \
    "CREATE TABLE big AS SELECT convert_to(E'id,thickness,width,length\\n' || repeat(',', 30000000), 'UTF8') AS file" \
    'SET statement_timeout = 50' "SELECT reheat_import_billets($plan, file) FROM big"
never_crashed main
