#!/usr/bin/env bash
# shellcheck source=test/harness/lint.sh
source "$(dirname "$0")/../harness/lint.sh"

sources '*.c' | xargs -r -P "$(nproc)" -I {} clang-tidy --quiet {} -- "${c_flags[@]}" 2>&1 |
    sed '/ generated\.$/d'
pass "clang-tidy finds nothing"
