/* A user's program, valid as C and as C++, that reaches the library's use of LAPACK and threads. */
#include <odelet.h>
#include <stdio.h>
#include <string.h>

static int decay(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = -y[0];
    return 0;
}

int main(void)
{
    const double start[2] = {1, 2};
    double end[2] = {0, 0};
    odelet_solver *s = odelet_new(1, decay, NULL);
    odelet_set_method(s, ODELET_NEWTON);
    const odelet_status status = odelet_solve_ensemble(s, 2, NULL, 0, start, 1, end, NULL, NULL, 2);
    odelet_free(s);

    const double error = end[0] + end[1] - 3 / 2.718281828459045;
    printf("odelet %s: %s, error %g\n", odelet_version(), odelet_status_text(status), error);
    const bool right = status == ODELET_OK && -1e-8 < error && error < 1e-8;
    return right && strcmp(odelet_version(), ODELET_VERSION) == 0 ? 0 : 1;
}
