/* The nonlinear eigenvalue problem of Bender, Fring and Komijani: the initial values a_n at which
 * the solution of y' = cos(pi x y) gains a maximum.
 *
 * The curve from a_n runs out along y = (2n - 1/2) / x and repels its neighbours, so backward it
 * attracts them: a rough start far out arrives at a_n to full precision. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

static const double PI = 3.14159265358979323846;
static const double FAR = 12;

static double slope_at(double x, const double *y, void *data)
{
    (void)data;
    return cos(PI * x * y[0]);
}

static int equation(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = slope_at(x, y, data);
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the type of a handler
static odelet_action carry_on(double x, double *y, void *data)
{
    (void)x, (void)y, (void)data;
    return ODELET_CONTINUE;
}

/* Returns y(x1), or NaN after a failure. */
static double solve(double x0, double y, double x1, int *maxima)
{
    odelet_solver *s = odelet_new(1, equation, NULL);
    odelet_set_tolerance(s, 1e-14, 1e-16);
    if (maxima)
        odelet_add_event(s, slope_at, ODELET_FALLING, carry_on);
    if (odelet_solve(s, x0, &y, x1, &y, NULL) != ODELET_OK) {
        fprintf(stderr, "%s\n", odelet_message(s));
        y = NAN;
    }
    if (maxima)
        *maxima = (int)odelet_count(s, ODELET_EVENT_HITS);
    odelet_free(s);
    return y;
}

int main(void)
{
    puts(" n  a_n                 maxima just below  just above");
    for (int n = 1; n <= 10; n++) {
        const double a = solve(FAR, (2 * n - 0.5) / FAR, 0, NULL);
        int below, above;
        if (isnan(solve(0, a - 1e-10, FAR, &below)) || isnan(solve(0, a + 1e-10, FAR, &above)))
            return 1;
        printf("%2d  %.16f  %17d  %10d\n", n, a, below, above);
    }
    return 0;
}
