# shellcheck shell=sh
# Plots. installed.sh runs this.

circle() {
    wanted=$1
    shift
    run "$wanted" solve "y'' = -y" "y(0) = 1" "y'(0) = 0" --to 2*pi "$@"
}

# with_path DIRECTORY STATUS OPTION... runs the circle where only that directory is searched.
with_path() {
    directory=$1 wanted=$2 status=0
    shift 2
    PATH=$directory "${odelet:?}" solve "y'' = -y" "y(0) = 1" "y'(0) = 0" --to 2*pi "$@" \
        >out 2>err || status=$?
    same $status "$wanted"
}

mkdir absent broken echoing
echo earlier >kept.svg
with_path "$PWD/absent" 1 --plot kept.svg
has err 'apt install gnuplot'
row_count 101
printf '#!/bin/sh\necho no such terminal >&2\nexit 1\n' >broken/gnuplot
printf '#!/bin/sh\nexec %s\n' "$(command -v cat)" >echoing/gnuplot
chmod +x broken/gnuplot echoing/gnuplot
with_path "$PWD/broken" 1 --plot kept.svg
has err 'no such terminal'
same "$(cat kept.svg)" earlier

# What gnuplot is given: points on the circle, whose chords stray by less than half a pixel.
with_path "$PWD/echoing" 0 --plot script.svg --phase "y, y' # remark" --points 1
if grep -e remark -e script.svg script.svg; then fail "stray text reached gnuplot"; fi
grep '^[-0-9]' script.svg | tr ' ' , >out
every_row 'near(x * x + y * y, 1, 1e-7)'
calculate "NR > 1 && (x + \$1) ^ 2 + (y + \$2) ^ 2 < 4 * 0.999 ^ 2 { bad = 1 } { x = \$1; y = \$2 }
    END { exit bad || NR < 50 }" out || fail "the circle has corners"

command -v gnuplot >/dev/null || skip "gnuplot is not installed"

circle 0
mv out plain
circle 0 --plot y.svg
cmp out plain || fail "a plot changed the table"
has y.svg '</svg>'
circle 0 --plot y.PNG --phase "y, y'"
same "$(head -c 4 y.PNG | tail -c 3)" PNG
circle 0 --plot terminal
has out '***'
same "$(tail -c 1 out)" ''
if grep -q , out; then fail "a table came with the picture"; fi
circle 1 --plot absent/folder/y.svg
has err 'cannot write absent/folder/y.svg'
circle 1 --plot y.svg --show "-2 + y" --log y
has err 'nothing to plot'

run 0 solve "θ' = cos(pi*x*θ)" "θ(0) = 1..10" --to 24 --plot ten.svg
same "$(grep -c '>θ(0) = [0-9]*<' ten.svg)" 10
run 0 solve "${models:?}/robertson.ode" --to 1e6 --show "a, 1e4*b" --log x --plot log.svg
has log.svg '>1e4*b<'
run 0 integrate "exp(-x^2)" -inf inf --plot integral.svg
has integral.svg '>integral<'
run 1 solve "y' = y^2" "y(0) = 1" --to 2 --plot partial.svg
has partial.svg '</svg>'

# File names and formulas stay text.
name="|touch ran; \$(touch ran) \`touch ran\` ' \".svg"
circle 0 --plot "$name" --show "y\", y' < 0 && y > 0, y # \`touch ran\`"
has "./$name" ">y''<"
has "./$name" ">y' &lt; 0 &amp;&amp; y > 0<"
[ ! -e ran ] || fail "text was run as a command"
