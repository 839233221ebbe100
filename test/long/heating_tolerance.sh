#!/usr/bin/env bash
# The tolerances of tabulated heating times and cooling, on many more billets than `make test` tries.
set -euo pipefail
cd "$(dirname "$0")/../.."

THERMAL_CASES=${THERMAL_CASES:-300} test/run unit conduction heating hurry
