#include "help.h"

#include <stdio.h>

static const char usage[] =
    "Usage: odelet solve [STATEMENT | FILE | -]... --to END [OPTION]...\n"
    "       odelet integrate FORMULA FROM TO [DEFINITION]... [OPTION]...\n"
    "\n"
    "Solves differential equations to CSV or a plot, and computes integrals.\n"
    "\n"
    "Examples:\n"
    "  odelet solve \"y' = cos(pi*x*y)\" \"y(0) = 1\" --to 24\n"
    "  odelet solve \"y' = cos(pi*x*y)\" \"y(0) = 1..10\" --to 24 --plot terminal\n"
    "  odelet solve \"y'' = mu*(1 - y^2)*y' - y\" \"mu = 1000\" \\\n"
    "      \"y(0) = 2\" \"y'(0) = 0\" --to 3000 --plot vdp.svg\n"
    "  odelet solve \"h'' = -9.8\" \"h(0) = 10\" \"h'(0) = 0\" --until \"h < 0\"\n"
    "  odelet solve model.ode --to 40 --set \"k = 3\" --columns \"y, E\" -o result.csv\n"
    "  odelet solve model.ode --to 40 --sweep \"k = 0.1..0.5 by 0.1\" --plot sweep.png\n"
    "  odelet integrate \"exp(-x^2)\" -inf inf\n"
    "\n"
    "Statements, in any order, as arguments or one per line (# starts a comment):\n"
    "  y' = -k*y                  an equation; also dy/dt =, y'' =, d2y/dt2 =\n"
    "  y(0) = 1                   an initial value; a list gives one curve each\n"
    "  k = 2*pi                   a constant or an intermediate formula\n"
    "  hill(a, K) = a/(K + a)     a function\n"
    "  when h < 0: h' = -0.9*h'   a reset at an event\n"
    "  at 0..72 by 24: A = A + 9  a reset at known points\n"
    "  rain = table(\"rain.csv\")   a measured series, interpolated linearly\n"
    "A list is 1, 2, 5 or 1..10 or 0.1..0.5 by 0.1.\n"
    "Formulas use x or t, + - * / ^, the functions of math.h, pi, e, inf,\n"
    "comparisons, and, or, not, and if(c, a, b). Numbers in options are formulas too.\n"
    "\n";

static const char option_list[] =
    "Model (each may be repeated):\n"
    "  --set \"k = 3\"    replace a definition or an initial value\n"
    "  --sweep \"k = L\"  one curve for each value in the list L, on all cores\n"
    "Range and output:\n"
    "  --to END         where solve stops\n"
    "  --until EVENT    stop earlier, when \"a < b\", \"a > b\" or \"a = b\" comes true\n"
    "  --points N       equally spaced rows (default 101; 1 for the end alone)\n"
    "  --at LIST        rows at these points, and at the end\n"
    "  --columns LIST   solve: formulas to print and draw instead of the states\n"
    "  --sensitivity L  solve: also print each state's derivative by these constants\n"
    "                   or initial values, such as \"k, y(0)\"\n"
    "  --table          integrate: print the running integral as CSV\n"
    "  -o, --output F   write to the file F instead of standard output\n"
    "  --stats          work done and an error estimate, on standard error\n"
    "Solver:\n"
    "  --rtol R         relative tolerance (default 1e-9)\n"
    "  --atol A         absolute tolerance (default 1e-12)\n"
    "  --method M       auto (default), fixed-point or newton\n"
    "  --non-negative L states that cannot fall below 0, such as \"S, I\", or all\n"
    "  --no-check       skip the second run that checks the accumulated error\n"
    "  --stops LIST     known jumps and singularities\n"
    "  --max-step H     the longest element\n"
    "  --max-evals N    give up after this many evaluations\n"
    "Plots, through gnuplot:\n"
    "  --plot WHERE     FILE.svg, FILE.png or terminal\n"
    "  --show LIST      formulas to draw, all on one scale\n"
    "  --phase \"A, B\"   draw B against A\n"
    "  --log AXES       logarithmic axes: x, y or xy\n"
    "Other:\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 done, 1 failed solve or write, 2 bad input. See also: man odelet\n";

void print_help(void)
{
    fputs(usage, stdout);
    fputs(option_list, stdout);
}
