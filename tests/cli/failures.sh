# shellcheck shell=sh
# Help, bad command lines, failed solves and failed writes. installed.sh runs this.

run 0 --version
same "$(cat out)" "odelet ${version:?}"
run 0 solve --help
has out 'odelet integrate "exp(-x^2)" -inf inf'
grep -o -- '--[a-z][a-z-]*' out | sort -u >options
sed 's/\\-/-/g' "${manual:?}" | grep -o -- '--[a-z][a-z-]*' | sort -u >documented
cmp options documented || fail "the help and the man page list different options"

refused 'give a command'
refused "unknown command 'solv'" solv
refused "argument 1: an operator is missing" solve "y' = 2x" "y(0) = 1" --to 1

# bad_options CAUSE OPTION...
bad_options() {
    cause=$1
    shift
    refused "$cause" solve "y' = y" "y(0) = 1" "$@"
}

bad_options 'say where to stop'
bad_options 'needs an event' --to inf
bad_options '--to needs a value' --to
bad_options '--to is given twice' --to 1 --to 2
bad_options "--to: unknown name 'end'" --to end
bad_options 'unknown option --tol' --to 1 --tol 1
bad_options 'whole number' --to 1 --points 2.5
bad_options 'whole number' --to 1 --points 0
bad_options 'not negative' --to 1 --rtol -1
bad_options 'auto, fixed-point or newton' --to 1 --method euler
bad_options '2 does not' --to 1 --at 2
bad_options '0.25 does not' --to 1 --at "0.5, 0.25"
bad_options 'not both' --to 1 --at 1 --points 2
bad_options 'one comparison' --until "y != 2"
bad_options 'never happens' --until "1 < 2"
bad_options 'FILE.svg, FILE.png or' --to 1 --plot y.pdf
bad_options 'needs --plot' --to 1 --phase "x, y"
bad_options 'two formulas' --to 1 --plot y.svg --phase y
bad_options 'x, y or xy' --to 1 --plot y.svg --log z
refused 'at most 1000 lines' solve "y' = y" "y(0) = 0..1000" --to 1 --plot y.svg

# A range without a step that cannot have been meant is warned of.
run 0 solve "y' = 1" "y(0) = 0.1..0.5" --to 1 --points 1
has err 'odelet: warning: '
has err ' by '
last_row 'near(y, 1.1, 1e-12)'
run 0 solve "y' = 1" "y(0) = 0" --to 1 --at 0.1..0.5
has err 'odelet: warning: --at'
first_column '0.1 1'
run 0 solve "y' = 1" "y(0) = 0" --at "0.25..1 by 0.25"
first_column '0.25 0.5 0.75 1'
[ ! -s err ] || fail "a range with a step was warned of"

# Messages name the real cause.
run 0 solve "y' = max(y,1,2)" "y(0) = 0" --to 1
last_row 'near(y, 2, 1e-9)'
run 0 solve "y' = 1" "y(0) = 1,2,5" --to 0
same "$(sed 1d out | cut -d, -f2 | tr '\n' ' ')" '1 2 5 '
refused 'boundary value problem' solve "y'' = -y; y(0) = 0; y(1) = 1" --to 1
refused 'x and t both' solve "y' = x*t; x = 1; t = 2; y(0) = 1" --to 1

# The pole is at ln 51 = 3.93, and the rows before it stay.
run 1 solve "y' = 2*y^2 - y" "y(0) = 0.51" --to 10 --points 11
has err 3.93
first_column '0 1 2 3'
every_row 'near(y, 1 / (2 - exp(x) * 2 / 51), 1e-7)'

# One curve's failure does not stop the next.
run 1 solve "y' = y^2" "y(0) = 1, -1" --to 3 --points 2
has err 'curve 1: '
last_row 'x == 3 && near(y, -0.25, 1e-8) && z == 2'

# The solver's message uses the model's names.
run 1 solve "a'' = 1" "b' = sqrt(1 - t)" "a(0) = 0" "a'(0) = 0" "b(0) = 0" --to 2
has err ' at t = '
has err ": b' is NaN"

# It leaves the user's own text alone.
run 1 solve "dy/dt = -1; y(0) = 1; x = y; rtol = 5" --until "sqrt(y) + x = rtol" --to 2
has err ' at t = '
has err '"sqrt(y) + x = rtol"'
run 1 solve "dh/dt = -1; h(0) = 1; when h < 0: h = sqrt(-t)" --to 2
has err ' made h NaN'

# An event that never comes
run 1 solve "y'' = -y" "y(0) = 1" "y'(0) = 0" --until "y > 2" --max-evals 10000
every_row 'near(y, cos(x), 1e-6)'

run 1 solve "y'' = -y" "y(0) = 1" "y'(0) = 0" --to 1e6 --max-evals 1000
has err --max-evals

[ -w /dev/full ] || skip "there is no /dev/full"
for points in 2 1e12; do
    status=0
    "${odelet:?}" solve "y' = 1" "y(0) = 0" --to 1 --points $points >/dev/full 2>err || status=$?
    same $status 1
    has err 'cannot write to standard output'
done
