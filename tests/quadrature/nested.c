/* An inner integral that is restarted does not search for an integrand that is 0 in every sample.
 */
#include "support.h"

typedef struct {
    odelet_solver *inner;
    double x;
    long calls;
} plane;

static int gaussian(double y, const double *unused, double *f, void *data)
{
    (void)unused;
    plane *p = data;
    p->calls++;
    *f = exp(-p->x * p->x - y * y);
    return 0;
}

static double across(double x, void *data)
{
    plane *p = data;
    double value = 0;
    p->x = x;
    assert_ok(p->inner, odelet_restart(p->inner, -INFINITY, &value, INFINITY));
    assert_ok(p->inner, odelet_advance(p->inner, INFINITY, &value));
    return value;
}

START_TEST(a_gaussian_over_the_plane_takes_under_a_million_samples)
{
    plane p = {0};
    double value = 0;
    p.inner = solver_for(1, gaussian, &p, ODELET_AUTO, 1e-10, 1e-20);
    assert_ok(p.inner, odelet_set_y_independent(p.inner, true));
    assert_ok(NULL, odelet_integrate(across, &p, -INFINITY, INFINITY, 1e-9, 0, &value, NULL));
    assert_close(value, PI, 1e-9, 0);
    assert_at_most(p.calls, 1e6);
    odelet_free(p.inner);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_gaussian_over_the_plane_takes_under_a_million_samples);
}
