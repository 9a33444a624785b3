#!/bin/sh
# Compiles and runs the first C block of a README against the library in a build directory.
# Usage: readme.sh README BUILDDIR COMPILER...
set -eu
readme=$1
export PKG_CONFIG_PATH="$2/meson-uninstalled"
export LD_LIBRARY_PATH="$2/solvers"
shift 2

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

awk '/^```c$/ { inside = 1; next } inside && /^```/ { exit } inside' "$readme" >"$work/first.c"
if [ ! -s "$work/first.c" ]; then
    echo "$readme has no C block" >&2
    exit 1
fi

# pkg-config escapes the spaces in its paths for a shell to read.
eval "set -- \"\$@\" \"\$work/first.c\" $(pkg-config --cflags --libs odelet)"
"$@" -std=c11 -Wall -Werror -lm -o "$work/first"
"$work/first" >"$work/output"
grep '[0-9]' "$work/output"
