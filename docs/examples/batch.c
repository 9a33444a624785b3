/* A batch callback: the Lorenz system at eight points a call, in a loop that the compiler turns
 * into vector instructions. */
#include <odelet.h>
#include <stdio.h>

static int lorenz(const double t[ODELET_BATCH], const double y[restrict][ODELET_BATCH],
                  double dydt[restrict][ODELET_BATCH], void *data)
{
    (void)t, (void)data;
    for (int k = 0; k < ODELET_BATCH; k++) {
        dydt[0][k] = 10 * (y[1][k] - y[0][k]);
        dydt[1][k] = y[0][k] * (28 - y[2][k]) - y[1][k];
        dydt[2][k] = y[0][k] * y[1][k] - 8 * y[2][k] / 3;
    }
    return 0;
}

int main(void)
{
    odelet_solver *s = odelet_new_batch(3, lorenz, NULL);
    odelet_set_tolerance(s, 1e-12, 1e-12);
    double y[3] = {1, 1, 1};
    const odelet_status status = odelet_solve(s, 0, y, 10, y, NULL);
    if (status == ODELET_OK)
        printf("y(10) = %.12f %.12f %.12f\n", y[0], y[1], y[2]);
    else
        fprintf(stderr, "%s\n", odelet_message(s));
    odelet_free(s);
    return status == ODELET_OK ? 0 : 1;
}
