# shellcheck shell=bash
# What a test in test/server or test/long sources: clusters, and assertions that print TAP.
# The test runs from the top of the checkout, and ends at its first failure.
set -euo pipefail
shopt -s inherit_errexit

# shellcheck source=test/harness/cluster.sh
source "$(dirname "${BASH_SOURCE[0]}")/cluster.sh"
cd "$checkout"

pass() {
    echo "ok - $1"
}

# fail DESCRIPTION [DETAIL...]
fail() {
    echo "not ok - $1"
    printf '%s\n' "${@:2}" | sed 's/^/#   /'
    exit 1
}

# is DESCRIPTION ACTUAL EXPECTED
is() {
    [[ $2 == "$3" ]] || fail "$1" "have: $2" "want: $3"
    pass "$1"
}

# like DESCRIPTION ACTUAL REGEX
like() {
    [[ $2 =~ $3 ]] || fail "$1" "have: $2" "want a match of: $3"
    pass "$1"
}

# succeeds DESCRIPTION COMMAND...
succeeds() {
    local output
    output=$("${@:2}" 2>&1) || fail "$1" "$output"
    pass "$1"
}

# throws DESCRIPTION SQLSTATE STATEMENT...
throws() {
    local output
    output=$(sql '\set VERBOSITY verbose' "${@:3}" 2>&1) && fail "$1" "no error: $output"
    like "$1" "$output" "(ERROR|FATAL):  $2:"
}

# eventually DESCRIPTION QUERY [SECONDS] waits until the query returns true.
eventually() {
    local deadline=$((SECONDS + ${3:-120})) answer
    until answer=$(sql "$2" 2>&1) && [[ $answer == t ]]; do
        ((SECONDS < deadline)) || fail "$1" "$2" "last answer: $answer"
        sleep 0.1
    done
    pass "$1"
}

# never_crashed CLUSTER
never_crashed() {
    is "no process of $1 crashed" \
        "$(cluster_log "$1" | grep -E -A1 'terminated by signal|PANIC:|TRAP:' || true)" ''
}

# doc_sql PAGE [TAG] prints the blocks of a page that open with ```sql, or with ```sql TAG.
doc_sql() {
    awk -v opening="\`\`\`sql${2:+ $2}" '
        { line = $0; sub(/^ +/, "", line) }
        line ~ /^```/ { inside = line == opening; next }
        inside' "$1"
}

extension_version() {
    sed -n "s/^default_version = '\(.*\)'/\1/p" "$checkout/reheat.control"
}
