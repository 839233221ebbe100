#!/usr/bin/env bash
# The search on 1,000 plans that each hide a valid schedule, and on 1,000 with an untidy history.
set -euo pipefail
cd "$(dirname "$0")/../.."

export REHEAT_HIDDEN_PLANS=${REHEAT_HIDDEN_PLANS:-1000}
export REHEAT_UNTIDY_PLANS=${REHEAT_UNTIDY_PLANS:-1000}
export REHEAT_PROOF_PLANS=${REHEAT_PROOF_PLANS:-30000}
for name in hidden_schedules proof; do
    make -s --no-print-directory "build/fast/test_$name"
    "build/fast/test_$name"
done
