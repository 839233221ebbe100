#!/usr/bin/env bash
# Users build without -Werror, since their compiler may know warnings that ours does not.
# shellcheck source=test/harness/lint.sh
source "$(dirname "$0")/../harness/lint.sh"

# Some of gcc's warnings come from its optimiser.
sources '*.c' | xargs -r -P "$(nproc)" -I {} gcc "${c_flags[@]}" -O2 -S -o /dev/null -Werror \
    -Wall -Wextra -Wno-unused-parameter -Wshadow -Wvla -Wmissing-prototypes -Wpointer-arith \
    -Wformat-security -Wmissing-format-attribute {}
pass "gcc warns of nothing"
