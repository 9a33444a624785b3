/* A system: one orbit of a planet, solved once and then read at any time. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { X, Y, VX, VY, STATES };

static int gravity(double t, const double *y, double *dydt, void *data)
{
    (void)t, (void)data;
    const double r = hypot(y[X], y[Y]);
    dydt[X] = y[VX];
    dydt[Y] = y[VY];
    dydt[VX] = -y[X] / (r * r * r);
    dydt[VY] = -y[Y] / (r * r * r);
    return 0;
}

int main(void)
{
    const double year = 6.283185307179586;
    double y[STATES] = {[X] = 0.5, [VY] = sqrt(3)}; /* at perihelion, with eccentricity 0.5 */

    odelet_solver *s = odelet_new(STATES, gravity, NULL);
    odelet_solution *orbit = NULL;
    const odelet_status status = odelet_solve(s, 0, y, year, y, &orbit);
    if (status != ODELET_OK)
        fprintf(stderr, "%s\n", odelet_message(s));
    odelet_free(s); /* the solution outlives its solver */

    puts("month            x            y");
    for (int month = 0; month <= 12; month++)
        if (odelet_eval(orbit, month / 12.0 * year, y, NULL) == ODELET_OK)
            printf("%5d %12.9f %12.9f\n", month, y[X], y[Y]);
    odelet_solution_free(orbit);
    return status == ODELET_OK ? 0 : 1;
}
