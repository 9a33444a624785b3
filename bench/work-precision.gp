# Time against true error, one panel for each problem, as SVG on standard output.
# bench/publish sets runs (a CSV file), problems (names between spaces) and columns.
rows = (words(problems) + columns - 1) / columns
height = 230. * rows + 90
set terminal svg size 1000, height font "sans-serif,12" noenhanced background "white"
set encoding utf8
set datafile separator comma
set datafile missing NaN

array solvers[6] = ["odelet batch", "odelet point", "CVODE BDF", "CVODE Adams", "GSL rk8pd", \
                    "Boost RKF78"]
# Okabe and Ito's colours, which colour-blind readers can tell apart.
array colours[6] = ["#0072B2", "#56B4E9", "#D55E00", "#E69F00", "#009E73", "#CC79A7"]
array marks[6] = [7, 6, 5, 4, 9, 8]

# Leaves out runs that went astray and errors that the reference cannot resolve.
shown(problem, solver) = strcol(1) eq problem && strcol(2) eq solver && \
                         valid(4) && column(4) <= 1e-2 && column(4) >= 10.**(-column(8))
entered = 0
do for [s = 1:|solvers|] {
    stats runs skip 1 using (strcol(2) eq solvers[s]) nooutput
    if (STATS_sum > 0) { entered = s }
}

set logscale xy
set xrange [1e-2:1e-14]
set xtics ("1e-4" 1e-4, "1e-8" 1e-8, "1e-12" 1e-12) nomirror
set ytics 10 format "%.0f" nomirror
set grid linetype 1 linecolor "#e4e4e4"
set border 3
set label 1 "True error" at screen 0.52, 14 / height center
set label 2 "Time, µs" at screen 0.012, 0.5 center rotate
unset key # it cannot be wider than one panel
do for [s = 1:entered] {
    set label solvers[s] at screen 0.54 + 0.14 * (s - 1 - entered / 2.), 1 - 18 / height \
        point linecolor rgb colours[s] pointtype marks[s] offset 0.5, -0.1
}

set multiplot layout rows, columns margins 0.08, 0.985, 55 / height, 1 - 65 / height \
    spacing 0.065, 62 / height
do for [problem in problems] {
    set title problem offset 0, -0.6
    plot for [s = 1:entered] runs skip 1 \
        using (shown(problem, solvers[s]) ? $4 : NaN):(1e6 * $5) with linespoints \
        linecolor rgb colours[s] pointtype marks[s] pointsize 0.4 title solvers[s]
    unset label
}
unset multiplot
