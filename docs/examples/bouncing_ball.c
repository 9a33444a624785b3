/* A ball dropped from 10 m. An event finds each impact, and its handler turns the ball round, until
 * it is too slow to go on. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { HEIGHT, VELOCITY, STATES };

static int fall(double t, const double *y, double *dydt, void *data)
{
    (void)t, (void)data;
    dydt[HEIGHT] = y[VELOCITY];
    dydt[VELOCITY] = -9.81;
    return 0;
}

static double height(double t, const double *y, void *data)
{
    (void)t, (void)data;
    return y[HEIGHT];
}

static odelet_action bounce(double t, double *y, void *data)
{
    (void)data;
    y[VELOCITY] *= -0.8;
    printf("%15.12f  %15.12f\n", t, y[VELOCITY]);
    return y[VELOCITY] < 1 ? ODELET_STOP : ODELET_CONTINUE;
}

int main(void)
{
    odelet_solver *s = odelet_new(STATES, fall, NULL);
    odelet_add_event(s, height, ODELET_FALLING, bounce);

    puts("         time/s    rebound/(m/s)");
    double y[STATES] = {[HEIGHT] = 10};
    const odelet_status status = odelet_solve(s, 0, y, INFINITY, y, NULL);
    if (status != ODELET_STOPPED)
        fprintf(stderr, "%s\n", odelet_message(s));
    odelet_free(s);
    return status == ODELET_STOPPED ? 0 : 1;
}
