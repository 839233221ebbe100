#!/usr/bin/env bash
# A dump brings back every row and sequence, however it is restored.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
source test/harness/compare.sh

main_start
export PGDATABASE=plant
createdb
sql 'CREATE SCHEMA "Hot Mill"' 'CREATE EXTENSION reheat SCHEMA "Hot Mill"'
export PGOPTIONS='-c search_path="Hot\ Mill"'
sql <test/harness/plant.sql >/dev/null
# Enough rows that a parallel restore loads the tables out of their order.
sql "SELECT reheat_save(reheat_sample_plan(2000), algorithm => 'in_turn')" >/dev/null
sql "CREATE VIEW public.report AS SELECT * FROM reheat_current_schedule"

data_script >"$scratch/data.sql"
echo 'SELECT * FROM public.report ORDER BY plan_id, seq;' >>"$scratch/data.sql"
sql <"$scratch/data.sql" >"$scratch/stored"

# A table that stayed empty would pass every comparison below.
is "plant.sql fills every table and uses every sequence" "$(sql <<SQL
SELECT format('SELECT %L WHERE NOT EXISTS (SELECT FROM %s %s)', relname, oid::regclass,
              CASE relkind WHEN 'S' THEN 'WHERE is_called' END)
FROM pg_class WHERE relkind IN ('r', 'S') AND oid IN ($(members pg_class)) \gexec
SQL
)" ''

# restores DESCRIPTION COMMAND... runs the command against an empty database.
restores() {
    local -x PGDATABASE=restored
    createdb
    succeeds "$1 restores" "${@:2}"
    sql <"$scratch/data.sql" >"$scratch/restored"
    same "with every row and sequence, and no run gone stale" "$scratch/restored" "$scratch/stored"
    succeeds "and takes new plans and runs" \
        sql "SELECT reheat_save(reheat_sample_plan(4), algorithm => 'in_turn')"
    dropdb restored
}

pg_dump --file "$scratch/plain.sql"
restores "a plain dump" psql -X -v ON_ERROR_STOP=1 -f "$scratch/plain.sql"

pg_dump --format custom --file "$scratch/custom"
restores "pg_restore -j4" pg_restore -j4 --exit-on-error -d restored "$scratch/custom"

# The worst order that a parallel restore could take.
pg_restore --list "$scratch/custom" >"$scratch/list"
{
    grep -vE 'TABLE DATA|SEQUENCE SET' "$scratch/list"
    grep -E 'TABLE DATA|SEQUENCE SET' "$scratch/list" | tac
} >"$scratch/backwards"
restores "a dump read backwards" \
    pg_restore --use-list "$scratch/backwards" --exit-on-error -d restored "$scratch/custom"

sql 'CREATE ROLE keeper LOGIN' 'ALTER DATABASE plant OWNER TO keeper' \
    'ALTER VIEW public.report OWNER TO keeper' "SELECT reheat_grant('keeper', 'reader')" >/dev/null
succeeds "an ordinary owner of the database can dump it" \
    pg_dump --username keeper --file "$scratch/owner.sql"
restores "that dump" psql -X -v ON_ERROR_STOP=1 -f "$scratch/owner.sql"
