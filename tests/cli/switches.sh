# shellcheck shell=sh
# Pulses and doses that a long element would step over. installed.sh runs this.

# An hour's infusion in a week
run 0 solve "y' = 100*(t>8 && t<9) - 0.1*y" "y(0) = 0" --to 168 --points 169
every_row 'near(y, x <= 8 ? 0 : 1000 * (exp(0.9) - exp(0.8)) * exp(-x / 10), 1e-7)'
[ ! -s err ] || fail "a right answer came with a warning"
run 0 solve "C'=100*(t>8 && t<9)-0.1*C; C(0)=0" --to 168 --points 1 --atol 0
last_row 'near(y / (1000 * (exp(-15.9) - exp(-16))), 1, 1e-7)'

# One each week, which add up to a geometric series
run 0 solve "C'=-0.01*C+if(fmod(t,168)<1,100,0); C(0)=0" --to 1344 --points 9
every_row 'near(y, 1e4 * (exp(0.01) - 1) * (1 - exp(-x / 100)) / (exp(1.68) - 1), 1e-6)'

# Pacing, as an equation and as an integral
run 0 solve "dq/dt=fmod(t,1000)<0.5; q(0)=0" --to 10000 --points 11
every_row 'near(y, x / 2000, 1e-7)'
run 0 integrate "fmod(t,1000)<0.5" 0 10000
last_row 'near(x, 5, 1e-7)'

# x^x is below this only between the roots of x log x = log 0.69221, around its turn at 1/e.
run 0 solve "y' = x^x < 0.69221" "y(0) = 0" --to 1 --points 1
last_row 'near(y, 0.0063125712, 1e-6)'

# A row at a dose shows the state after it: the first, the last, and also beside a plot.
doses="dA/dt = -A; A(0) = 0; at 0..2: A = A + 1"
after_doses='near(y, (1 - exp(-int(x) - 1)) / (1 - exp(-1)) * exp(int(x) - x), 1e-8)'
run 0 solve "$doses" --to 2 --points 5
every_row "$after_doses"
run 0 solve "$doses" --to 0
last_row 'y == 1'

command -v gnuplot >/dev/null || skip "gnuplot is not installed"
run 0 solve "$doses" --to 2 --points 5 --plot doses.svg
row_count 5
every_row "$after_doses"
