/* Solutions that touch the edge of where f or y may be. */
#include "support.h"

static const bool flagged[] = {true};

static int forced(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = *(const double *)data * (sin(x) - y[0]);
    return 0;
}

/* y rests at 0 until each multiple of 2 pi, so the last stretch is all that counts. */
START_TEST(a_non_negative_component_rests_at_zero_and_leaves_it_again)
{
    for (int decades = 0; decades <= (_i == ODELET_FIXED_POINT ? 1 : 4); decades++) {
        double K = pow(10, decades), y = 0;
        describe_case("rate %g", K);
        odelet_solver *s = solver_for(1, forced, &K, _i, 1e-9, 1e-12);
        assert_ok(s, odelet_set_non_negative(s, flagged));
        assert_ok(s, odelet_solve(s, 0, &y, 20 * PI + 1, &y, NULL));
        assert_close(y, K * (K * sin(1) - cos(1) + exp(-K)) / (1 + K * K), 1e-8, 0);
        odelet_free(s);
    }
}
END_TEST

static int rising(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)y, (void)data;
    dydx[0] = 1;
    return 0;
}

START_TEST(it_rests_at_zero_backward_too)
{
    double y = 1;
    odelet_solver *s = solver_for(1, rising, NULL, _i, 1e-9, 1e-12);
    assert_ok(s, odelet_set_non_negative(s, flagged));
    odelet_solution *solution = solve_and_store(s, 0, &y, -2);
    assert_close(y, 0, 0, 1e-12);
    assert_close(stored_y(solution, -0.99), 0.01, 1e-9, 0);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 2000);
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

static int polytrope(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[1];
    dydx[1] = -2 * y[1] / x - pow(y[0], 1.5);
    return 0;
}

static int draining(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = -sqrt(y[0]);
    dydx[1] = 0;
    return 0;
}

static void assert_stops_at(odelet_rhs f, int method, double root, double rtol)
{
    double y[] = {1, 0};
    odelet_solver *s = solver_for(2, f, NULL, method, 1e-9, 1e-12);
    assert_ok(s, odelet_add_event(s, event_first_component, ODELET_FALLING, NULL));
    assert_status(s, odelet_solve(s, 0, y, 10, y, NULL), ODELET_STOPPED);
    assert_close(odelet_x(s), root, rtol, 0);
    odelet_free(s);
}

START_TEST(an_event_fires_where_f_ends)
{
    assert_stops_at(polytrope, _i, 3.6537537362191, 1e-8); /* Lane-Emden, index 3/2 */
    assert_stops_at(draining, _i, 2, 1e-4); /* a double root, so the root of the tolerance */
}
END_TEST

static int logarithmic(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[0] * log(x);
    return 0;
}

START_TEST(f_may_lack_a_value_at_the_end)
{
    double y = 1;
    odelet_solver *s = solver_for(1, logarithmic, NULL, _i, 1e-9, 1e-12);
    assert_ok(s, odelet_solve(s, 1, &y, 0, &y, NULL));
    assert_close(y, exp(1), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static int bessel(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[1];
    dydx[1] = -y[1] / x - (1 - 1 / (x * x)) * y[0];
    return 0;
}

START_TEST(bessels_equation_starts_at_its_singular_point)
{
    double y[] = {0, 0.5};
    odelet_solver *s = solver_for(2, bessel, NULL, _i, 1e-9, 1e-12);
    assert_ok(s, odelet_solve(s, 0, y, 1, y, NULL));
    assert_close(y[0], 0.44005058574493351596, 1e-8, 0); /* J_1(1) */
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, a_non_negative_component_rests_at_zero_and_leaves_it_again);
    add_for_each_method(tests, it_rests_at_zero_backward_too);
    add_for_each_method(tests, an_event_fires_where_f_ends);
    add_for_each_method(tests, f_may_lack_a_value_at_the_end);
    add_for_each_method(tests, bessels_equation_starts_at_its_singular_point);
}
