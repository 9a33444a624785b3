#!/bin/sh
# Tests the package as Meson has built it.
# Usage: pytest.sh PYTHON FOLDER_OF_THE_PACKAGE SANITIZER_RUNTIME_OR_EMPTY [PYTEST_ARGUMENT]...
set -eu
here=$(dirname -- "$0")
venv=$("$here/venv.sh" "$1")
export PYTHONPATH="$2" PYTHONDONTWRITEBYTECODE=1
if [ -n "$3" ]; then # Python itself leaks at exit, by design
    export LD_PRELOAD="$3" ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc
fi
shift 3
exec "$venv/bin/python" -m pytest -q -p no:cacheprovider "$@"
