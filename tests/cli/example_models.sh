# shellcheck shell=sh
# The models of docs/examples/models, against closed forms and invariants. installed.sh runs this.

examples=${examples:?}

# S = S(0) exp(-R0 R / N) throughout, and the peak is where S = N / R0.
run 0 solve "$examples/epidemic.ode" --to 300 --sweep "R0 = 1.5..3.5 by 0.5"
header t,S,I,R,R0,curve
row_count 505
every_row "near(y + z + \$4, 1e6, 1e-3) && near(y, 999990 * exp(-\$5 * \$4 / 1e6), 0.1)"
run 0 solve "$examples/epidemic.ode" --until "I' < 0" --sweep "R0 = 1.5..3.5 by 0.5" --points 1
every_row "near(z, 1e6 * (1 - (1 + log(0.99999 * \$5)) / \$5), 0.1)"

# Each dose adds a difference of two exponentials.
run 0 solve "$examples/dosing.ode" --to 288 --points 289 --columns concentration
calculate "NR > 1 { k = log(2) / 18; sum = 0
        for (given = 0; given <= 216 && given <= \$1; given += 24)
            sum += 2.5 * 1.2 / (1.2 - k) * (exp(k * (given - \$1)) - exp(1.2 * (given - \$1)))
        if (!near(\$2, sum, 1e-7)) bad = 1 }
    END { exit bad || NR != 290 }" out || fail "the doses do not add up"

# Between bounces the ball follows parabolas.
run 0 solve "$examples/bouncing_ball.ode" --to 20 --columns "h, energy"
calculate "BEGIN { speed = sqrt(2 * 9.81 * 10); left = -speed / 9.81 }
    NR > 1 { while (\$1 > left + 2 * speed / 9.81) { left += 2 * speed / 9.81; speed *= 0.9 }
        flown = \$1 - left
        if (!near(\$2, flown * (speed - 9.81 * flown / 2), 1e-6)) bad = 1
        if (!near(\$3, speed ^ 2 / 2, 1e-6)) bad = 1 }
    END { exit bad || NR != 102 }" out || fail "the ball is not on its parabolas"

# The axon starts in balance, rests until the current comes, and then fires between the potassium
# and the sodium potential.
run 0 solve "$examples/hodgkin_huxley.ode" --to 0
header t,V,m,h,n
last_row "near(z, 1 / (1 + 1.6 * (exp(2.5) - 1)), 1e-14) &&
    near(\$4, 1 / (1 + 1 / (0.07 * (1 + exp(3)))), 1e-14) &&
    near(\$5, 1 / (1 + 1.25 * (exp(1) - 1)), 1e-14)"
run 0 solve "$examples/hodgkin_huxley.ode" --to 100 --points 1001
every_row 'x > 10 ? y > -77 && y < 50 && z > 0 && z < 1 : near(y, -65, 0.01)'
# SciPy's Radau and DOP853 agree on this.
last_row 'near(y, -65.07673536246, 1e-6)'

# What has fallen, by the trapezoidal rule, is stored or drained.
run 0 solve "$examples/catchment.ode" --to 48
fallen=$(calculate "NR > 2 { sum += (\$1 - x) * (\$2 + y) / 2; x = \$1; y = \$2 } END { print sum }" \
    "$examples/rain.csv")
last_row "$fallen > 50 && near(y + z, $fallen, 1e-7)"
run 0 solve "$examples/catchment.ode" --at "12, 20"
calculate "NR == 2 { wet = \$2 } END { exit !(wet > 1 && near(\$2, wet * exp(-8 / 6), 1e-7)) }" out ||
    fail "the catchment does not drain exponentially in dry weather"

# Every orbit has the energy -1/2, and closes.
run 0 solve "$examples/orbit.ode" --to 2*pi --sweep "eccentricity = 0..0.9 by 0.3" \
    --columns "energy, momentum, x, y"
every_row "near(y, -0.5, 1e-7) && near(z, sqrt(1 - \$6 ^ 2), 1e-7)"
last_row "near(\$4, 0.1, 1e-6) && near(\$5, 0, 1e-6)"

# The command at the head of each file draws its picture, without a warning.
command -v gnuplot >/dev/null || skip "gnuplot is not installed"
cp "$examples"/* .
for model in *.ode; do
    sed -n 's/^#   odelet //p' "$model" | xargs "${odelet:?}" >out 2>err || fail "$model fails"
    [ -s "${model%.ode}.png" ] || fail "$model draws nothing"
    [ ! -s err ] || fail "$model warns"
done
