# shellcheck shell=sh
# --sensitivity, against closed forms. installed.sh runs this.

cat >decay.ode <<END
dy/dt = -k*y
dz/dt = m*y
k = 2; m = 3
y(0) = 1; z(0) = 0
END
decay='exp(-2 * x)'

run 0 solve decay.ode --to 2 --sensitivity "k, m, y(0)" --stats
header 't,y,z,dy/dk,dz/dk,dy/dm,dz/dm,dy/dy(0),dz/dy(0)'
every_row "near(\$4, -x * $decay, 1e-8) && near(\$5, 1.5 * x * $decay - 0.75 * (1 - $decay), 1e-8)"
every_row "\$6 == 0 && near(\$7, (1 - $decay) / 2, 1e-8)"
every_row "near(\$8, $decay, 1e-8) && near(\$9, 1.5 * (1 - $decay), 1e-8)"
same "$(grep -c 'linear iterations' err)" 0

# They stay those of the states, and come before swept values.
run 0 solve decay.ode --to 1 --columns "-z" --sweep "k = 1..3" --set "y(0) = 5" --sensitivity k
header 't,(-z),dy/dk,dz/dk,k,curve'
every_row "near(z, -5 * x * exp(-\$5 * x), 1e-8)"
run 0 solve decay.ode --at "0, 0.3, 1" --set "y(0) = k^2" --sensitivity k
first_column '0 0.3 1'
every_row "near(\$4, 4 * (1 - x) * $decay, 1e-8)"
run 0 solve decay.ode --to -1 --sensitivity k
every_row "near(\$4, -x * $decay, 1e-7)"

# The event's row has the derivative at a fixed t.
run 0 solve decay.ode --until "y < 0.5" --sensitivity k
last_row 'near(y, 0.5, 1e-9)'
every_row "near(\$4, -x * $decay, 1e-8)"

run 0 solve "y'' = -w^2*y; y(0) = 0; y'(0) = 1; w = 2" --to 3 --sensitivity "y'(0)"
header "x,y,y',dy/dy'(0),dy'/dy'(0)"
every_row "near(\$4, sin(2 * x) / 2, 1e-8) && near(\$5, cos(2 * x), 1e-8)"

# A row at a dose, the first included, has the derivative after it.
run 0 solve "A' = -A; A(0) = 0; D = 7; at 0, 1: A = A + D" --to 2 --points 5 --sensitivity D
every_row 'near(z, exp(-x) + (x >= 1) * exp(1 - x), 1e-8)'

refused "--sensitivity: unknown name 'q'" solve decay.ode --to 1 --sensitivity "k, q"
refused 'y(0)' solve decay.ode --to 1 --sensitivity y
refused '--sensitivity: ' solve decay.ode --to 1 --sensitivity ""
refused 'only for odelet solve' integrate "k*x" 0 1 "k = 1" --sensitivity k
run 1 solve "dy/dt = sqrt(k); k = 0; y(0) = 0" --to 1 --sensitivity k
has err 'at t = '

# A plot changes neither the rows nor the messages, also when a curve fails.
command -v gnuplot >/dev/null || skip 'plots need gnuplot'
same_with_plot() {
    ending=$1
    shift
    run "$ending" solve "$@"
    cat out err >plain
    rm -f plot.svg
    run "$ending" solve "$@" --plot plot.svg
    cat out err | cmp - plain
    has plot.svg '</svg>'
}
same_with_plot 0 decay.ode --until "y < 0.5" --sweep "k = 1..3" --sensitivity k --stats
same_with_plot 1 "y' = k*y^2; y(0) = 1; k = 1" --to 2 --points 4 --sensitivity k
run 2 solve decay.ode --to 1 --sensitivity "k''"
has err 'no primes'
run 0 solve decay.ode --to 1 --sensitivity k --plot terminal
same "$(grep -c 'dy/dk' out)" 0
