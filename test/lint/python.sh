#!/usr/bin/env bash
# shellcheck source=test/harness/lint.sh
source "$(dirname "$0")/../harness/lint.sh"

scripts '*.py' python3 | xargs -r /usr/bin/python3 -m flake8 --max-line-length=100
pass "flake8 finds nothing"
