#!/bin/sh
# Usage: comma_locale.sh FOLDER. Makes a locale with a decimal comma, without the system's sources.
set -eu
mkdir -p "$1"
cd "$1"
cat >characters <<EOF
<code_set_name> ANSI_X3.4-1968
<escape_char> /
CHARMAP
<U0000>..<U007F> /x00
END CHARMAP
EOF
cat >source <<EOF
LC_NUMERIC
decimal_point ","
thousands_sep "."
grouping 3
END LC_NUMERIC
EOF
# The status is 1 because of the categories that are left out.
localedef --quiet --force --charmap ./characters --inputfile ./source ./ || test -s LC_NUMERIC
