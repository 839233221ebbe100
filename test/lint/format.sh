#!/usr/bin/env bash
# shellcheck source=test/harness/lint.sh
source "$(dirname "$0")/../harness/lint.sh"

sources '*.[ch]' | xargs -r clang-format --dry-run --Werror
pass "clang-format would change nothing"
