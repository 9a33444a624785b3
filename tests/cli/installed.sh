#!/bin/sh
# Installs the command into a temporary folder, and runs one file of checks on it there.
# Usage: installed.sh CHECKS MESON BUILD_DIRECTORY BIN_DIRECTORY MAN_DIRECTORY VERSION
set -eu
checks=$1 meson=$2 build=$3
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
DESTDIR=$scratch/root "$meson" install -C "$build" --no-rebuild --quiet --tags runtime,man
odelet=$scratch/root$4/odelet
export manual="$scratch/root$5/man1/odelet.1" version="$6" models="$here/models"
export examples="$here/../../docs/examples/models"
cd "$scratch"
: >out 2>err

fail() {
    printf 'FAILED: %s\nafter: odelet %s\n' "$1" "${latest-}"
    tail -n 5 out err
    exit 1
} >&2

# run STATUS ARGUMENT... leaves standard output in out and standard error in err.
run() {
    wanted=$1 status=0
    shift
    latest=$*
    "$odelet" "$@" >out 2>err || status=$?
    [ "$status" = "$wanted" ] || fail "exit status $status, not $wanted"
}

same() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# has FILE TEXT
has() {
    grep -qF -- "$2" "$1" || fail "$1 lacks '$2'"
}

# refused CAUSE ARGUMENT...
refused() {
    cause=$1
    shift
    run 2 "$@"
    has err "$cause"
    [ ! -s out ] || fail "bad input wrote to standard output"
}

# calculate AWK_ARGUMENT... is awk on CSV, with near(actual, expected, absolute tolerance).
calculate() {
    program=$1
    shift
    LC_ALL=C awk -F, "function near(a, b, within) {
        return a ~ /^-?[0-9.]/ && a - b <= within && b - a <= within } $program" "$@"
}

# every_row CONDITION, in which x, y and z are the first three columns. There must be a row.
every_row() {
    calculate "NR > 1 { x = \$1; y = \$2; z = \$3; if (!($1)) bad = 1 } END { exit bad || NR < 2 }" \
        out || fail "not every row has $1"
}

last_row() {
    tail -n 1 out | calculate "{ x = \$1; y = \$2; z = \$3; good = $1 } END { exit !good }" ||
        fail "the last row lacks $1"
}

header() { same "$(head -n 1 out)" "$1"; }
row_count() { same "$(sed -n '$=' out)" $(($1 + 1)); }
first_column() { same "$(sed 1d out | cut -d, -f1 | tr '\n' ' ')" "$1 "; }

skip() {
    echo "Skipped: $1"
    exit 77
}

# shellcheck source=/dev/null
. "$here/$checks"
