/* A Jacobian that is far too large must not pass for convergence. */
#include "support.h"

static const odelet_method implicit[] = {ODELET_AUTO, ODELET_NEWTON};

static int let_go(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = x < 5 ? *(const double *)data * (1 + x - y[0]) : -0.01 * y[0];
    return 0;
}

static int loosened(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = -(x < 5 ? *(const double *)data : 0.1) * (y[0] - cos(x)) - sin(x);
    return 0;
}

static void assert_ends_at(odelet_rhs f, double rate, int method, double rtol, double expected)
{
    for (size_t stops = 0; stops <= 1; stops++) {
        double y = 1;
        describe_case("rate %g, rtol %g, %zu stops", rate, rtol, stops);
        odelet_solver *s = solver_for(1, f, &rate, method, rtol, 1e-3 * rtol);
        assert_ok(s, odelet_set_stops(s, stops, (const double[]){5}));
        assert_ok(s, odelet_solve(s, 0, &y, 10, &y, NULL));
        assert_close(y, expected, 10 * rtol, 0);
        odelet_free(s);
    }
}

START_TEST(stiffness_may_vanish_at_once)
{
    for (int decades = 4; decades <= 16; decades++)
        for (int digits = 3; digits <= 9; digits += 3) {
            const double rate = pow(10, decades), rtol = pow(10, -digits);
            assert_ends_at(let_go, rate, implicit[_i], rtol, (6 - 1 / rate) * exp(-0.05));
            assert_ends_at(loosened, rate, implicit[_i], rtol, cos(10));
        }
}
END_TEST

/* A rectifier. A seed that overshoots by 1 sees a Jacobian e^40 times too large. */
static int rectifier(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = *(const double *)data * expm1((5 * sin(x) - y[0]) / 0.025) - y[0] / 10;
    return 0;
}

START_TEST(an_exponential_does_not_poison_the_jacobian)
{
    for (int ulps = -8; ulps <= 8; ulps++) {
        double leak = 1e-4 * (1 + ulps * DBL_EPSILON), y = 0;
        describe_case("leak %.17g", leak);
        odelet_solver *s = solver_for(1, rectifier, &leak, implicit[_i], 1e-3, 1e-12);
        assert_ok(s, odelet_solve(s, 0, &y, 100, &y, NULL));
        assert_close(y, 3.187040438, 1e-2, 0); /* SciPy's Radau */
        odelet_free(s);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, stiffness_may_vanish_at_once, implicit);
    add_for_each_row(tests, an_exponential_does_not_poison_the_jacobian, implicit);
}
