/* The ground state of -psi''/2 - psi / sqrt(x^2 + 1) = E psi, by shooting. Inward from far out, the
 * bound solution grows and swamps the other. The ground state is even, so at its energy the slope
 * arrives at x = 0 as zero. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { PSI, SLOPE, STATES };

static int schroedinger(double x, const double *y, double *dydx, void *data)
{
    const double energy = *(const double *)data;
    dydx[PSI] = y[SLOPE];
    dydx[SLOPE] = -2 * (energy + 1 / sqrt(x * x + 1)) * y[PSI];
    return 0;
}

/* psi'/psi at x = 0, or NaN after a failure. */
static double mismatch(double energy)
{
    odelet_solver *s = odelet_new(STATES, schroedinger, &energy);
    odelet_set_tolerance(s, 1e-14, 1e-16);
    double y[STATES] = {[PSI] = 1e-10};
    if (odelet_solve(s, 25, y, 0, y, NULL) != ODELET_OK) {
        fprintf(stderr, "%s\n", odelet_message(s));
        y[SLOPE] = NAN;
    }
    odelet_free(s);
    return y[SLOPE] / y[PSI];
}

int main(void)
{
    double step = 0.1, energy = -0.6, previous = mismatch(energy - step);
    while (fabs(step) > 1e-12) { /* the secant method */
        const double current = mismatch(energy);
        step *= current / (previous - current);
        energy += step;
        previous = current;
    }
    printf("E = %.14f\n", energy);
    return isnan(energy) ? 1 : 0;
}
