/* The Volterra equation u(x) = 1 - integral from 0 to x of (x - t) u(t) dt, solved by iteration.
 * Each iterate is a stored pair of running integrals, of u and of t u, and feeds the next.
 * The solution is cos x. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

static const double END = 2;

static double u(const odelet_solution *iterate, double x)
{
    double moment[2] = {0, 0}; /* so the first guess is u = 1 */
    if (iterate)
        odelet_eval(iterate, x, moment, NULL);
    return 1 - x * moment[0] + moment[1];
}

static int moments(double t, const double *y, double *dydt, void *data)
{
    (void)y;
    odelet_solution *const *iterate = data;
    dydt[0] = u(*iterate, t);
    dydt[1] = t * dydt[0];
    return 0;
}

int main(void)
{
    odelet_solution *iterate = NULL;
    odelet_solver *s = odelet_new(2, moments, &iterate);
    odelet_set_y_independent(s, true);
    odelet_set_tolerance(s, 1e-12, 1e-12);

    odelet_status status = ODELET_OK;
    double change = INFINITY;
    while (change > 1e-11 && status == ODELET_OK) {
        odelet_solution *next = NULL;
        double y[2] = {0, 0};
        status = odelet_solve(s, 0, y, END, y, &next);
        change = fabs(u(next, END) - u(iterate, END));
        odelet_solution_free(iterate);
        iterate = next;
    }

    if (status == ODELET_OK) {
        puts("   x             u(x)");
        for (int i = 0; i <= 8; i++)
            printf("%4.2f  %15.12f\n", END * i / 8, u(iterate, END * i / 8));
    } else {
        fprintf(stderr, "%s\n", odelet_message(s));
    }
    odelet_solution_free(iterate);
    odelet_free(s);
    return status == ODELET_OK ? 0 : 1;
}
