#!/usr/bin/env bash
# Runs each libFuzzer target for FUZZ_SECONDS. An input that fails is left in build/fuzz.
# shellcheck source=test/harness/server.sh
source "$(dirname "$0")/../harness/server.sh"

for source in test/fuzz/fuzz_*.c; do
    name=$(basename "$source" .c)
    output=$(make -s fuzz T="${name#fuzz_}" FUZZ_SECONDS="${FUZZ_SECONDS:-120}" 2>&1) ||
        fail "$name finds nothing" "$(tail -n 100 <<<"$output")"
    pass "$name finds nothing: $(grep '^Done' <<<"$output")"
done
