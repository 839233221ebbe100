#!/usr/bin/env bash
# Builds a copy of the checkout without each part of de_tabu in turn, and prints the gap that is left.
set -euo pipefail
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -a Makefile reheat.control sql src expected test "$copy"
cd "$copy"

# measure LABEL PARTS [OPTIONS]
measure() {
    touch src/search/parts.h
    make -s COPT="-DREHEAT_WITHOUT='($2)'"
    test/with-cluster python3 -B test/bench/search/run.py ablation "$1" "${3-"{}"}"
}

printf '| without | mean gap | worst plan | saving on samples |\n| --- | --: | --: | --: |\n'
measure nothing 0
measure 'tabu search' 0 '{"tabu_share": 0}'
measure 'the tabu list' 0 '{"tabu_tenure": 0}'
measure 'patterns, mutation and crossover' 'RH_PART_PATTERNS|RH_PART_MUTATION|RH_PART_CROSSOVER'
measure 'both exchanges' 'RH_PART_EXCHANGE_STRETCH|RH_PART_EXCHANGE_TAIL'
measure 'first and last billet' 'RH_PART_FIRST_BILLET|RH_PART_LAST_BILLET'
grep -o 'RH_PART_[A-Z_]*' src/search/parts.h | while read -r part; do
    label=${part#RH_PART_}
    label=${label//_/ }
    measure "${label,,}" "$part" </dev/null
done
