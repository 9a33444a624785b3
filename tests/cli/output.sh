# shellcheck shell=sh
# -o and --output. installed.sh runs this.

echo "y' = -y; y(0) = 1" >decay.ode
run 0 solve decay.ode --to 1
mv out plain

for option in -o --output; do
    seq 10000 >result.csv
    run 0 solve $option result.csv decay.ode --to 1
    cmp result.csv plain
    [ ! -s out ] || fail "the table also went to standard output"
done
run 0 solve decay.ode --to 1 -o -
cmp out plain
run 0 integrate "2*x" 0 3 -o k=1.txt
mv k=1.txt out
last_row 'near(x, 9, 1e-9)'

# Bad input leaves the file alone, even if only the last curve is bad.
refused 'unknown name' solve "y' = z" "y(0) = 1" --to 1 -o result.csv
refused 'whole number' solve decay.ode "n = 1" --to 1 --sweep "n = 2, 1, 0" --points n -o result.csv
cmp result.csv plain
refused 'would overwrite the model' solve decay.ode --to 1 -o ./decay.ode
refused 'would overwrite the model' solve --to 1 --output=decay.ode <decay.ode
has decay.ode "y' = -y"
printf '0,1\n1,2\n' >data.csv
refused 'or its data' integrate 'table("data.csv")' 0 1 -o ./data.csv
refused 'use --plot y.png' solve decay.ode --to 1 -o y.png
refused 'needs a value' solve decay.ode --to 1 -o
refused 'given twice' solve decay.ode --to 1 -o a.csv --output b.csv
run 1 solve decay.ode --to 1 -o absent/result.csv
has err 'cannot write to absent/result.csv'

# The rows before a failure are in the file.
run 1 solve "y' = y^2; y(0) = 1" --to 1.5 --points 3 -o result.csv
mv result.csv out
first_column '0 0.75'

# -o is still minus o, and still the name of a file.
run 0 integrate -o 0 1 "o = 2"
last_row 'near(x, -2, 1e-9)'
run 0 integrate "x^2" -o o "o = 3"
last_row 'near(x, 18, 1e-8)'
run 0 solve decay.ode "o = 1" --to -o
last_row 'x == -1 && near(y, exp(1), 1e-8)'
cp decay.ode ./-o
run 0 solve -o --to 1
cmp out plain

[ -w /dev/full ] || skip "there is no /dev/full"
run 1 solve decay.ode --to 1 --points 1e12 --sweep "y(0) = 1..4" --output /dev/full
has err 'cannot write to /dev/full'
