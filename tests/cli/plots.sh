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

# scripted ARGUMENT... leaves gnuplot's script in the file script, and its points in out.
scripted() {
    PATH=$PWD/echoing "$odelet" solve "$@" --points 1 --no-check --plot script.svg >out 2>err ||
        fail "no script for $*"
    mv script.svg script
    { echo x,y && grep '^[-0-9]' script | tr ' ' ,; } >out
}

# 50,000 swings take few points, which still reach the envelope in every hundredth of the range.
scripted "y'' = -y - 1e-5*y'" "y(0) = 1" "y'(0) = 0" --to 3e5
[ "$(sed -n '$=' out)" -lt 60000 ] || fail "too many points"
has script 'set xrange [0:300000]'
calculate "NR > 1 { part = int(\$1 / 3000.001); share = \$2 / exp(-5e-6 * \$1)
        if (share > top[part]) top[part] = share
        if (share < bottom[part]) bottom[part] = share }
    END { for (i = 0; i < 100; i++) if (!near(top[i], 1, 0.02) || !near(bottom[i], -1, 0.02)) exit 1 }" \
    out || fail "the envelope is lost"

# One narrow spike among them is kept.
scripted "y'' = -y" "z' = -200*(x - 2e5)*exp(-100*(x - 2e5)^2)" "y(0) = 1; y'(0) = 0; z(0) = 0" \
    --to 3e5 --stops "2e5 - 1, 2e5, 2e5 + 1" --show z
calculate "near(\$1, 2e5, 1) && near(\$2, 1, 0.01) { found = 1 } END { exit !found }" out ||
    fail "the spike is lost"

# An orbit that repeats 16,000 times is not drawn that often.
scripted "y'' = -y" "y(0) = 1" "y'(0) = 0" --to 1e5 --phase "y, y'"
[ "$(sed -n '$=' out)" -lt 20000 ] || fail "too many points"
every_row 'near(x * x + y * y, 1, 1e-4)'

for count in 11 20 200; do
    scripted "y' = -y" "y(0) = 1..$count" --to 1
    same "$(grep '^plot' script | grep -o "'#[0-9a-f]*'" | sort -u | sed -n '$=')" $count
done

# A state that another would flatten gets its own panel, unless --show puts them together.
scripted "a' = -a; b' = -b; c' = -c; a(0) = 1; b(0) = 1e-4; c(0) = 2" --to 1
same "$(grep -c '^plot' script)" 2
has script 'set ylabel "b"'
scripted "a' = -a; b' = -b; a(0) = 1; b(0) = 1e-4" --to 1 --show "a, b"
same "$(grep -c '^plot' script)" 1

# A quantity that hardly moves is drawn as its difference from a round number.
scripted "y' = 1e-9; y(0) = 0.5" --to 1
has script 'set ylabel "y - 0.5"'
every_row 'near(y, 1e-9 * x, 1e-15)'

# Plots follow --columns and sweeps.
scripted "y' = k; y(0) = 0; k = 1" --to 1 --columns "y/k" --sweep "k = 2, 3"
has script 'set ylabel "y/k"'
has script 'title "k = 3"'
every_row 'near(y, x, 1e-9)'
scripted "y' = k; y(0) = 0, 1; k = 1" --to 1 --columns "k" --show "y - k*x" --sweep "k = 2, 3"
has script 'title "k = 3, y(0) = 1"'
every_row 'near(y, 0, 1e-9) || near(y, 1, 1e-9)'
scripted "y'' = -y; y(0) = 1; y'(0) = 0" --to 7 --columns "x, 2*x" --phase "y, y'"
has script 'set xlabel "y"'
every_row 'near(x * x + y * y, 1, 1e-7)'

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
circle 0 --plot terminal -o table.csv
has out '***'
cmp table.csv plain
circle 1 --plot absent/folder/y.svg
has err 'cannot write absent/folder/y.svg'
circle 1 --plot y.svg --show "-2 + y" --log y
has err 'nothing to plot'

circle 0 --plot energy.svg --show "(y^2 + y'^2)/2"
has energy.svg ">(y^2 + y'^2)/2 - 0.5<"
if grep -q '> *0\.5<' energy.svg; then fail "a tick is labelled 0.5"; fi
run 0 solve "${models:?}/robertson.ode" --to 1e6 --log x --plot panels.svg
has panels.svg '>b<'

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
