# shellcheck shell=bash
# Throwaway clusters that have this checkout's build installed. Source it, then call sandbox_open.
#
# PostgreSQL finds its libraries and extensions relative to its own executable. So the sandbox
# holds a copy of that executable among links to the rest of the installation, and reheat is
# installed there. Clusters listen only on sockets in a directory that nobody else may enter.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PG_CONFIG=${PG_CONFIG:-pg_config}

# PostgreSQL refuses to run as root, and its user may be unable to read the checkout.
as_server() {
    if ((EUID == 0)); then
        (cd / && setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@")
    else
        "$@"
    fi
}

sandbox_link_installation() {
    local part from
    for part in bindir sharedir pkglibdir; do
        from=$("$PG_CONFIG" "--$part")
        mkdir -p "$sandbox$from"
        cp -rsn "$from/." "$sandbox$from"
    done
    from=$("$PG_CONFIG" --bindir)
    cp --remove-destination "$from"/{postgres,initdb,pg_ctl} "$sandbox$from"
    # Installing through a link would overwrite a reheat that the user has installed.
    find "$sandbox" -name 'reheat*' -type l -delete
    PATH=$sandbox$from:$PATH
}

# Makes the sandbox, without reheat. $scratch is a directory in it for the caller's own files.
sandbox_open() {
    local parent=${TMPDIR:-/tmp} mask
    # The path of a socket must fit in about 100 bytes.
    if ((${#parent} > 50)) || ! as_server test -x "$parent"; then
        parent=/tmp
    fi
    sandbox=$(mktemp -d "$parent/pg-reheat.XXXXXX")
    trap sandbox_close EXIT
    trap 'exit 130' INT TERM HUP

    mask=$(umask)
    umask 022
    chmod 755 "$sandbox"
    sandbox_link_installation
    umask "$mask"
    scratch=$sandbox/scratch
    mkdir -m 700 "$scratch" "$sandbox/clusters"
    ((EUID != 0)) || chown nobody "$sandbox/clusters"

    # PGHOSTADDR, PGSERVICE and their kin could lead a client to a server of the user's.
    unset "${!PGA@}" "${!PGC@}" "${!PGD@}" "${!PGH@}" "${!PGO@}" "${!PGP@}" "${!PGR@}" \
        "${!PGS@}" "${!PGT@}" PGGSSENCMODE
    export PGHOST=$sandbox/clusters/main PGPORT=54329 PGUSER=postgres PGDATABASE=postgres
    export PSQLRC=/dev/null
}

# sandbox_install [SOURCE_DIRECTORY]
sandbox_install() {
    (umask 022 && make -s --no-print-directory -C "${1:-$checkout}" install \
        DESTDIR="$sandbox" PG_CONFIG="$PG_CONFIG" >&2)
}

sandbox_close() {
    local data
    for data in "$sandbox"/clusters/*/data; do
        as_server pg_ctl -D "$data" -m immediate stop >/dev/null 2>&1 || true
    done
    rm -rf "$sandbox"
}

# The directory that holds a cluster's socket, its data/ and its log.
cluster_host() {
    echo "$sandbox/clusters/$1"
}

cluster_log() {
    cat "$(cluster_host "$1")/log"
}

# cluster_configure NAME [SETTING...], each a line of postgresql.conf
cluster_configure() {
    printf '%s\n' "${@:2}" >>"$(cluster_host "$1")/data/postgresql.conf"
}

# cluster_start NAME [SETTING...] creates the cluster unless it exists.
cluster_start() {
    local host
    host=$(cluster_host "$1")
    [[ -d $host/data ]] || as_server initdb -D "$host/data" -U postgres -A trust -E UTF8 \
        --locale=C --no-sync >/dev/null
    # Left alone, pg_cron would send its jobs to whatever listens on localhost.
    cluster_configure "$1" "listen_addresses = ''" "unix_socket_directories = '$host'" \
        "port = $PGPORT" "cron.host = '$host'" "fsync = off" "timezone = 'UTC'" "${@:2}"
    as_server pg_ctl -D "$host/data" -l "$host/log" -w -t 300 start >/dev/null || {
        cluster_log "$1" >&2
        return 1
    }
}

# cluster_stop NAME [MODE]
cluster_stop() {
    as_server pg_ctl -D "$(cluster_host "$1")/data" -m "${2:-fast}" -w stop >/dev/null
}

# cluster_restart NAME [SETTING...]
cluster_restart() {
    cluster_stop "$1"
    cluster_start "$@"
}

# standby_start NAME PRIMARY [SETTING...]
standby_start() {
    as_server mkdir "$(cluster_host "$1")"
    as_server pg_basebackup -h "$(cluster_host "$2")" -D "$(cluster_host "$1")/data" \
        --write-recovery-conf --checkpoint=fast --no-sync
    cluster_start "$1" "${@:3}"
}

# on CLUSTER COMMAND... runs a command or function against another cluster than main.
on() {
    PGHOST=$(cluster_host "$1") "${@:2}"
}

# sql [STATEMENT...] prints bare values and stops at an error. Without arguments it reads stdin.
sql() {
    local statement arguments=()
    for statement; do
        arguments+=(-c "$statement")
    done
    psql -XqAt -v ON_ERROR_STOP=1 "${arguments[@]}"
}

# Opens the sandbox and starts the cluster "main", whose database "postgres" has the extension.
# main_start [SETTING...]
main_start() {
    sandbox_open
    sandbox_install "$checkout"
    cluster_start main "$@"
    sql 'CREATE EXTENSION reheat'
}
