# shellcheck shell=sh
# Tables from odelet solve. installed.sh runs this.

# The references of this and the next two are from a 128-bit Radau IIA solver.
run 0 solve "y' = cos(pi*x*y)" "y(0) = 1" --to 24
header x,y
row_count 101
last_row 'x == 24 && near(y, 0.020844865419010915, 1e-10)'
[ ! -s err ] || fail "a quiet run wrote to standard error"

run 0 solve "y'' = 1e6*((1 - y^2)*y' - y)" "y(0) = 2" "y'(0) = 0" --to 2
last_row 'near(y, 1.706167732170465, 1e-7) && near(z, -0.8928097010248165, 1e-7)'

run 0 solve "${models:?}/robertson.ode" --to 1e11 --atol 1e-18 --points 1
header t,a,b,c
row_count 1
last_row 'near(y, 2.083340149701294e-8, 1e-14) && near(z, 8.333360770334783e-14, 1e-19)'

# Columns follow the equations, and limits may use the model's constants.
for method in auto fixed-point newton; do
    run 0 solve "w(0) = 1" "x'' = -x" "w' = x'" "x(0) = 0" "x'(0) = 1" "turn = 2*pi" --to turn \
        --method $method --rtol=1e-12 --atol 1e-13
    header "t,x,x',w"
    every_row 'near(y, sin(x), 1e-11) && near(z, cos(x), 1e-11)'
    last_row 'x == 2 * atan2(0, -1)'
done

# Output points
run 0 solve "y' = 1" "y(0) = 0" --to 0.5 --points 6
first_column '0 0.1 0.2 0.3 0.4 0.5'
run 0 solve "y' = 1" "y(1) = 1" --to -1 --at "0.75, 1/3"
first_column '0.75 0.3333333333333333 -1'
every_row 'near(y, x, 1e-14)'
run 0 solve "y' = 1" "y(0) = 0" --at 1..3
first_column '1 2 3'
run 0 solve "y' = y" "y(0) = 0.1 + 0.2" --to 0
same "$(sed 1d out)" 0,0.30000000000000004

# A list of initial values
run 0 solve "y' = -y" "y(0) = 1, 2, 3" --to 1 --points 3
header x,y,curve
row_count 9
every_row 'near(y, z * exp(-x), 1e-8)'

# A pulse between two stops, and a limit on the step that finds it too
pulse="y' = x > 1 && x < 1.05 ? 20 - y : -y"
run 0 solve "$pulse" "y(0) = 1" --to 2 --stops 1,1.05
last_row 'near(y, exp(-2) + 20 * (exp(-0.95) - exp(-1)), 1e-8)'
run 0 solve "$pulse" "y(0) = 1" --to 2 --max-step 0.02
last_row 'near(y, exp(-2) + 20 * (exp(-0.95) - exp(-1)), 1e-7)'

# Events
run 0 solve "h'' = -10" "h(0) = 20" "h'(0) = 0" --until "h < 0" --points 5
row_count 5
every_row 'near(y, 20 - 5 * x * x, 1e-8)'
last_row 'near(x, 2, 1e-9)'
run 0 solve "y' = cos(x)" "y(0) = 0" --to 10 --points 11 --until "y < 0.5"
row_count 4
last_row 'near(x, 5 * atan2(0, -1) / 6, 1e-8)'
run 0 solve "y' = cos(x)" "y(0) = 0" --until "y = 0.5" --at "0.25, 7"
row_count 2
last_row 'near(x, atan2(0, -1) / 6, 1e-8)'
run 0 solve "y' = cos(x)" "y(0) = 0" --to 10 --until "y > 2"
last_row 'x == 10'

# Statistics leave the table alone, and their estimate is of the size of the true error.
run 0 solve "y' = cos(x)*y" "y(0) = 1" --to 50 --rtol 1e-4
mv out plain
run 0 solve "y' = cos(x)*y" "y(0) = 1" --to 50 --rtol 1e-4 --stats
cmp out plain
has err 'evaluations: '
last_row "near(y, exp(sin(x)), 3 * $(sed -n 's/^error estimate: //p' err))"

# The heat equation on 10,000 points is stiff, and needs no setting.
calculate 'BEGIN {
    print "n = 10001; u0 = 0; u10001 = 0"
    for (i = 1; i <= 10000; i++)
        printf "du%d/dt = n^2*(u%d - 2*u%d + u%d)\nu%d(0) = sin(pi*%d/n)\n", i, i - 1, i, i + 1, i, i
}' >heat.ode
run 0 solve heat.ode --to 0.1 --points 1 --rtol 1e-6
last_row 'NF == 10001'
last_row 'near(y / sin(atan2(0, -1) / 10001), exp(-x * atan2(0, -1) ^ 2), 1e-5)'
