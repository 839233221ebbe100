#!/usr/bin/env bash
# shellcheck source=test/harness/lint.sh
source "$(dirname "$0")/../harness/lint.sh"

scripts '*.sh' '(ba)?sh' | xargs -r shellcheck --external-sources
pass "shellcheck finds nothing"
