# shellcheck shell=sh
# --set and --columns. installed.sh runs this.

cat >spring.ode <<END
d2y/dt2 = -w^2*y
w = sqrt(k); k = 4
E = (y'^2 + k*y^2)/2
y(0) = 1; y'(0) = 0
END

# What is computed from a replaced constant follows it, and so do the options.
run 0 solve spring.ode --set "k = 9" --set "y(0) = 2" --to pi/w
every_row 'near(y, 2 * cos(3 * x), 1e-8)'
last_row 'near(y, -2, 1e-8)'
run 0 solve spring.ode --set "k = 9; y(0) = 1, 2" --to 1
header "t,y,y',curve"
every_row "near(y, \$4 * cos(3 * x), 1e-8)"
run 0 integrate "exp(-k*x)" 0 inf "k = 4" --set "k = 8"
last_row 'near(x, 0.125, 1e-9)'
refused '--set: ' solve spring.ode --to 1 --set "kk = 9"
has err kk
refused '--set: ' solve spring.ode --to 1 --set "k = 2*"

run 0 solve spring.ode --to 3 --columns "y, E, y''"
header "t,y,E,y''"
every_row "near(y, cos(2 * x), 1e-8) && near(z, 2, 1e-8) && near(\$4, -4 * cos(2 * x), 1e-7)"
run 0 solve spring.ode --until "y < 0" --columns "t*w, k" --points 1
last_row 'near(y, atan2(1, 0), 1e-8) && z == 4'
run 0 solve spring.ode --to 2 --points 2 --columns "sqrt(t - 2)"
same "$(sed 1d out)" "0,nan
2,0"
refused "--columns: unknown name 'F'" solve spring.ode --to 1 --columns "y, F"
refused 'only for odelet solve' integrate x 0 1 --columns x

# Titles stay one field each, and a spreadsheet does not compute them.
run 0 solve spring.ode --to 1 --points 1 --columns "-y, +y, max(y, 0), -min(y, 0), y\" # remark"
header 't,(-y),(+y),"max(y, 0)","(-min(y, 0))","y"""'
last_row 'NF == 6'

# A column that runs off its table is explained in the user's words, and costs no other value.
name='component 0 at x = 1 rtol.csv'
printf 't,u\n0,0\n2,4\n' >"$name"
run 1 solve "dy/dt = 1; y(0) = 0" "u = table(\"$name\")" --to 4 --points 5 --columns "y, u"
has err "$name"
same "$(grep -c '^odelet: ' err)" 1
row_count 5
every_row 'near(y, x, 1e-12) && (x > 2 ? z == "nan" : near(z, 2 * x, 1e-12))'

# So is an equation that does.
run 1 solve "dy/dt = u; y(0) = 0" "u = table(\"$name\")" --to 4 --points 5
has err "$name"
first_column '0 1 2'
every_row 'near(y, x * x, 1e-9)'
