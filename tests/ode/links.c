/* Equations y' = gain v save sweeps, and never change the answer. */
#include "support.h"

/* y'' = -4 y. The shear hides the link by mixing the components. */
static int sheared_oscillator(double x, const double *y, double *dydx, void *data)
{
    (void)x;
    const double shear = *(const double *)data;
    const double v = y[1] - shear * y[0];
    dydx[0] = 2 * v;
    dydx[1] = -2 * y[0] + shear * dydx[0];
    return 0;
}

static double sweeps_per_element(double shear)
{
    double y[] = {0, 1};
    odelet_solver *s = solver_for(2, sheared_oscillator, &shear, ODELET_FIXED_POINT, 1e-8, 1e-8);
    assert_ok(s, odelet_solve(s, 0, y, 50, y, NULL));
    assert_close(y[0], sin(100), 0, 1e-7);
    const double sweeps = (double)odelet_count(s, ODELET_SWEEPS);
    const double elements = (double)odelet_count(s, ODELET_ELEMENTS);
    odelet_free(s);
    return sweeps / elements;
}

START_TEST(a_link_saves_sweeps)
{
    assert_at_most(sweeps_per_element(0), 0.75 * sweeps_per_element(0.1));
}
END_TEST

/* A link for a long while, and then a pulse that lies within a single element. */
static int link_with_a_pulse(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[1] + 1e-3 * exp(-100 * (x - 10) * (x - 10));
    dydx[1] = cos(x);
    return 0;
}

START_TEST(a_link_that_breaks_costs_no_accuracy)
{
    double y[] = {0, 0};
    odelet_solver *s = solver_for(2, link_with_a_pulse, NULL, _i, 1e-10, 1e-10);
    assert_ok(s, odelet_solve(s, 0, y, 20, y, NULL));
    assert_close(y[0], 1 - cos(20) + 1e-4 * sqrt(PI), 0, 1e-9);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_link_saves_sweeps);
    add_for_each_method(tests, a_link_that_breaks_costs_no_accuracy);
}
