/* The period of a pendulum against its amplitude: many problems in one call, on every core. An
 * event ends each member at the bottom of its first swing. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { ANGLE, RATE, STATES };
enum { MEMBERS = 3000 };

static int pendulum(double t, const double *y, double *dydt, void *data)
{
    (void)t, (void)data;
    dydt[ANGLE] = y[RATE];
    dydt[RATE] = -sin(y[ANGLE]);
    return 0;
}

static double angle(double t, const double *y, void *data)
{
    (void)t, (void)data;
    return y[ANGLE];
}

int main(void)
{
    static double start[MEMBERS * STATES], end[MEMBERS * STATES], quarter_period[MEMBERS];
    for (size_t m = 0; m < MEMBERS; m++)
        start[m * STATES + ANGLE] = (double)(m + 1) / 1000;

    odelet_solver *s = odelet_new(STATES, pendulum, NULL);
    odelet_add_event(s, angle, ODELET_FALLING, NULL);
    const odelet_status status =
        odelet_solve_ensemble(s, MEMBERS, NULL, 0, start, INFINITY, end, quarter_period, NULL, 0);
    odelet_free(s);
    if (status != ODELET_OK) {
        fprintf(stderr, "%s\n", odelet_status_text(status));
        return 1;
    }

    puts("amplitude        period");
    for (size_t m = 249; m < MEMBERS; m += 250)
        printf("%9.2f  %12.9f\n", start[m * STATES + ANGLE], 4 * quarter_period[m]);
    return 0;
}
