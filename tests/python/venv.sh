#!/bin/sh
# Prints the folder of a virtual environment with requirements.txt, and makes it if need be.
# Usage: venv.sh PYTHON
set -eu
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
venv=${here%/tests/python}/build-venv-$("$1" -c 'import sys; print(sys.implementation.cache_tag)')

{
    if command -v flock >/dev/null; then flock 9; fi
    if ! cmp -s "$here/requirements.txt" "$venv/requirements.txt"; then
        "$1" -m venv --clear "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$here/requirements.txt"
        cp "$here/requirements.txt" "$venv"
    fi
} >&2 9<"$0"
echo "$venv"
