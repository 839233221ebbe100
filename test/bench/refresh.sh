#!/usr/bin/env bash
# Measures reheat_refresh: `cost` with 20,000 old plans, and `stability` over the replayed shift.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"
(($#)) || set -- cost stability
main_start

for part; do
    sql "CREATE DATABASE $part"
    PGDATABASE=$part psql -Xq -v ON_ERROR_STOP=1 -c 'CREATE EXTENSION reheat' \
        -f "test/bench/refresh_$part.sql"
done
