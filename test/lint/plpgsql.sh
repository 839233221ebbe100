#!/usr/bin/env bash
# shellcheck source=test/harness/lint.sh
source "$(dirname "$0")/../harness/lint.sh"

# In a schema off the search_path, a name that lacks its schema is found out.
sandbox_open
sandbox_install
cluster_start main
sql 'CREATE SCHEMA mill' 'CREATE EXTENSION reheat SCHEMA mill' 'CREATE EXTENSION plpgsql_check'

findings=$(sql <<'SQL'
SELECT format('%s, line %s: %s: %s', p.oid::regprocedure, c.lineno, c.level, c.message)
FROM pg_proc p
LEFT JOIN pg_trigger t ON t.tgfoid = p.oid,
LATERAL plpgsql_check_function_tb(p.oid, coalesce(t.tgrelid, 0), fatal_errors => false,
                                  oldtable => t.tgoldtable, newtable => t.tgnewtable) c
WHERE p.pronamespace = 'mill'::regnamespace
  AND p.prolang = (SELECT oid FROM pg_language WHERE lanname = 'plpgsql')
SQL
)
is "plpgsql_check finds nothing" "$findings" ''
