# shellcheck shell=bash
# Descriptions of a database's reheat, as text that two databases can be compared by.

# members CATALOG is a query for the oids of the extension's objects in that catalog.
members() {
    echo "SELECT objid FROM pg_depend WHERE classid = '$1'::regclass AND deptype = 'e'
          AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'reheat')"
}

# Prints a script that prints every row and sequence. Columns are named, so it can be run again
# after an update has added more.
data_script() {
    sql "SELECT CASE relkind
                WHEN 'S' THEN format('SELECT %1\$L, last_value, is_called FROM %1\$s;', name)
                ELSE format('SELECT %1\$L, ROW(%2\$s)::text FROM %1\$s ORDER BY 2;', name, columns)
                END
         FROM pg_class c, format('%s.%I', relnamespace::regnamespace, relname) AS name,
         LATERAL (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) AS columns
                  FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped) a
         WHERE relkind IN ('r', 'S') AND c.oid IN ($(members pg_class))
         ORDER BY relname"
}

# Prints the definition of every object of the extension, with comments, rights and dump marks.
# pg_dump passes over an extension's objects, so they leave the extension in a copy of the database.
definitions() {
    createdb --template "$PGDATABASE" definitions
    PGDATABASE=definitions sql <<'SQL'
SET search_path = '';
SELECT marked::regclass::text, condition
FROM pg_extension, unnest(extconfig, extcondition) AS u (marked, condition)
WHERE extname = 'reheat' ORDER BY 1;
CREATE TEMPORARY TABLE member AS
SELECT CASE WHEN o.type = 'composite type' THEN 'type' ELSE o.type END, o.identity
FROM pg_depend, pg_identify_object(classid, objid, 0) o
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'reheat')
  AND o.identity NOT LIKE '%[]'
  AND NOT EXISTS (SELECT FROM pg_type WHERE classid = 'pg_type'::regclass AND oid = objid
                  AND typrelid IN (SELECT oid FROM pg_class WHERE relkind <> 'c'));
SELECT * FROM member ORDER BY 1, 2;
SELECT format('ALTER EXTENSION reheat DROP %s %s', type, identity) FROM member \gexec
SQL
    pg_dump --schema-only --schema "$1" definitions | grep -vE '^\\(un)?restrict '
    dropdb definitions
}

# same DESCRIPTION ACTUAL_FILE EXPECTED_FILE
same() {
    [[ -s $3 ]] || fail "$1" "there is nothing to compare with"
    succeeds "$1" diff -u "$3" "$2"
}
