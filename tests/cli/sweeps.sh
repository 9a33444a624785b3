# shellcheck shell=sh
# --sweep. installed.sh runs this.

decay="y' = -k*y; y(0) = 1; k = 1; m = 1"

run 0 solve "$decay" --to 2 --points 3 --sweep "k = 0.1..0.5 by 0.1"
header x,y,k,curve
row_count 15
every_row "near(y, exp(-z * x), 1e-8) && near(z, \$4 / 10, 1e-15) && \$4 == int((NR + 1) / 3)"
run 0 solve "$decay" --to 2 --sweep "k = 3"
header x,y,k,curve
run 0 solve "$decay" --to 2 --sweep "k = 1, 2" --columns "k, y"
header x,k,y,curve
every_row 'NF == 4 && near(z, exp(-y * x), 1e-8)'
run 0 solve "y' = -curve*y; y(0) = 1; curve = 1" --to 1 --sweep "curve = 2, 3"
header 'x,y,curve,curve number'

# Every combination comes once: of sweeps, and of a sweep and a list.
run 0 solve "$decay" --to 1 --points 1 --sweep "k = 1, 2" --sweep "y(0) = 3, 4, 5"
header 'x,y,k,y(0),curve'
every_row "near(y, \$4 * exp(-z), 1e-8) && \$5 == NR - 1"
same "$(sed 1d out | cut -d, -f3,4 | sort | tr '\n' ' ')" '1,3 1,4 1,5 2,3 2,4 2,5 '
run 0 solve "$decay" --to 0 --sweep "k = 1, 2" --set "y(0) = 3, 4, 5"
same "$(sed 1d out | cut -d, -f2,3 | sort | tr '\n' ' ')" '3,1 3,2 4,1 4,2 5,1 5,2 '

# The options follow a swept constant.
run 0 solve "$decay" --sweep "k = 1, 2, 4" --at "1/k, 2/k" --to 4/k
first_column '1 2 4 0.5 1 2 0.25 0.5 1'
every_row 'near(y, exp(-z * x), 1e-8)'
run 0 solve "$decay" --sweep "k = 1..40" --until "y < 1/2" --points 1
every_row 'near(x * z, log(2), 1e-8)'
refused 'curve 3 (k = 0): --to: an infinite range' solve "$decay" --sweep "k = 2..0" --to 1/k
refused 'curve 2: y at the start' solve "$decay" --set "y(0) = sqrt(k)" --sweep "k = 1, -1" --to 1
refused '--sweep: ' solve "$decay" --to 1 --sweep "q = 1..3"
refused '--sweep: ' solve "$decay" --to 1 --sweep "k"

# The output is that of the curves run one by one, although the first takes by far the longest.
pendulum="y'' = -sin(y); y(0) = 1; y'(0) = 0; n = 1"
: >serial
for n in 1 50 60 70 80; do
    run 0 solve "$pendulum" --set "n = $n" --to 5000/n --points 3000
    sed 1d out >>serial
done
run 0 solve "$pendulum" --sweep "n = 1, 50..80 by 10" --to 5000/n --points 3000
sed 1d out | cut -d, -f1-3 | cmp - serial
run 0 solve "$decay" --to 1 --points 1 --sweep "m = 1..10000"
row_count 10000
every_row "z == NR - 1 && \$4 == z"

# Failures are named by their values, in order, and the other curves go on. y = 1/(1 - k x).
run 1 solve "y' = k*y^2; y(0) = 1; k = 1" --sweep "k = 1, -1, 2, -2" --to 2 --points 1 --stats
same "$(grep -o '^odelet: curve [^:]*' err)" "odelet: curve 1 (k = 1)
odelet: curve 3 (k = 2)"
has err 'error estimate: unknown'
row_count 2
every_row 'near(y, 1 / (1 - z * x), 1e-8)'

run 0 integrate "exp(-k*x)" 0 inf "k = 1" --sweep "k = 1..5"
header k,integral,curve
row_count 5
every_row 'near(y, 1 / x, 1e-9) && z == x'
run 0 integrate "cos(u)" 0 b "b = 1" --sweep "b = 1, 2" --points 3
header u,integral,b,curve
first_column '0 0.5 1 0 1 2'
every_row 'near(y, sin(x), 1e-9)'
run 1 integrate "x^p" 0 1 "p = 1" --sweep "p = -2, 1"
has err 'curve 1 (p = -2): divergent'
row_count 1
last_row 'x == 1 && near(y, 0.5, 1e-9) && z == 2'
