# shellcheck shell=sh
# Values and tables from odelet integrate. installed.sh runs this.

# gives VALUE ARGUMENT...
gives() {
    value=$1
    shift
    run 0 integrate "$@"
    row_count 0
    last_row "NF == 1 && near(x, $value, 1e-8)"
}

pi='atan2(0, -1)'
gives "sqrt($pi)" "exp(-x^2)" -inf inf
gives "-sqrt($pi) / 2" "exp(−t²)" ∞ 0
gives -9 -x^2 0 3
gives 2 "cos(x)" -pi/2 pi/2
gives -1 "log(x)" 0 1
gives "$pi / 2" "sin(x)/x" 0 inf
gives 0.25 "k = 4" "exp(-k*x)" 0 inf
gives 1.5 "x >= 0.5" 0 b "b = 2" --stops 0.5
gives -2 -h 0 1 "h = 2"
gives 0 x 1 1
gives 2 "sin(theta)" 0 pi
gives 0.25 "exp(-k*r)" 0 inf "k = 4"

run 0 integrate "4/(1 + x^2)" 0 1 --rtol 1e-13 --stats
has err 'evaluations: '
estimate=$(sed -n 's/^error estimate: //p' err)
last_row "$estimate < 1e-11 && near(x, $pi, $estimate + 1e-15)"

run 0 integrate "cos(t)" 0 10 --table
header t,integral
row_count 101
every_row 'near(y, sin(x), 1e-8)'
run 0 integrate "2*x" 3 0 --at "2, 1"
first_column '2 1 0'
every_row 'near(y, x * x - 9, 1e-8)'

# The rows of an infinite range cover the part that matters, and end with the limit.
run 0 integrate "exp(x)/(1 + exp(x))^2" -inf 30 --points 11
every_row 'x >= -20 && near(y, 1 / (1 + exp(-x)), 1e-8)'
run 0 integrate "exp(-x)" 0 inf --points 11
row_count 12
every_row 'x == "inf" || (x <= 20 && near(y, 1 - exp(-x), 1e-8))'
last_row 'x == "inf" && near(y, 1, 1e-8)'

# The limit does not stand in for a tail that is still far from it.
run 0 integrate "cos(x)/x - sin(x)/x^2" 1 inf --table
every_row 'x == "inf" || near(y, sin(x) / x - sin(1), 1e-7)'
run 0 integrate "sin(x)/x" 0 inf --at 1e5
has out '100000,nan'

run 1 integrate "1/x^2" 0 1
has err diverge
[ ! -s out ] || fail "a divergent integral printed a value"

refused 'a formula and two limits' integrate x 0
refused 'a constant is needed' integrate x 0 x
refused 'upper limit: this looks like a decimal comma' integrate x 0 1,5
refused 'is for odelet solve' integrate y 0 1 "y' = 1" "y(0) = 0"
refused 'only for odelet solve' integrate x 0 1 --to 2
