/* Ranges, scales and bad values on which established solvers have failed their users. */
#include "support.h"

static odelet_solver *with_default_tolerance(size_t n, odelet_rhs f, int method)
{
    return solver_for(n, f, NULL, method, 1e-9, 1e-12);
}

START_TEST(an_empty_range_returns_the_start)
{
    const double y0 = 1;
    double y = NAN;
    odelet_solution *solution = NULL;
    odelet_solver *s = with_default_tolerance(1, rhs_growth, _i);
    assert_ok(s, odelet_solve(s, 0, &y0, 0, &y, &solution));
    assert_same(y, 1);
    assert_same(stored_y(solution, 0), 1);
    assert_ok(s, odelet_start(s, 0, &y0, 0));
    y = NAN;
    assert_ok(s, odelet_advance(s, 0, &y));
    assert_same(y, 1);
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

static int unit_slope(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)y, (void)data;
    dydx[0] = 1;
    return 0;
}

START_TEST(output_points_may_run_backward)
{
    double y = 1;
    odelet_solver *s = with_default_tolerance(1, unit_slope, _i);
    assert_ok(s, odelet_start(s, 1, &y, 0));
    for (int quarters = 3; quarters >= 0; quarters--) {
        assert_ok(s, odelet_advance(s, 0.25 * quarters, &y));
        assert_close(y, 0.25 * quarters, 0, 1e-14);
    }
    odelet_free(s);
}
END_TEST

static int only_on_a_short_range(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = 2 * y[0];
    return x >= 0 && x <= 1e-4 ? 0 : -1;
}

START_TEST(the_first_step_is_chosen_inside_a_short_range)
{
    double y = 1;
    odelet_solver *s = with_default_tolerance(1, only_on_a_short_range, _i);
    assert_ok(s, odelet_solve(s, 0, &y, 1e-4, &y, NULL));
    assert_close(y, exp(2e-4), 1e-12, 0);
    odelet_free(s);
}
END_TEST

static int x_over_y(double x, const double *y, double *dydx, void *data)
{
    for (size_t i = 0; i < *(const size_t *)data; i++)
        dydx[i] = x / y[i];
    return 0;
}

START_TEST(a_nan_at_the_start_is_named)
{
    size_t n = 2;
    double y[] = {20, NAN};
    odelet_solver *s = solver_for(n, x_over_y, &n, _i, 1e-9, 1e-12);
    assert_status(s, odelet_solve(s, 200, y, 300, y, NULL), ODELET_BAD_ARGUMENT);
    assert_message_has_number(s, 1);
    odelet_free(s);
}
END_TEST

enum { MANY = 50, SPOILT = 37 };

static int one_component_nan(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)y, (void)data;
    for (int i = 0; i < MANY; i++)
        dydx[i] = i == SPOILT ? NAN : 1;
    return 0;
}

START_TEST(f_that_is_nan_everywhere_fails_at_the_start)
{
    const double y0[MANY] = {5};
    double y[MANY] = {0};
    odelet_solver *s = with_default_tolerance(MANY, one_component_nan, _i);
    assert_status(s, odelet_solve(s, 0, y0, 1, y, NULL), ODELET_NOT_FINITE);
    assert_message_has_number(s, SPOILT);
    assert_same(odelet_x(s), 0);
    assert_same(y[0], 5);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
    odelet_free(s);
}
END_TEST

static int nan_above_twenty(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = y[0] <= 20 ? y[0] : NAN;
    return 0;
}

static int undefined_above_twenty(double x, const double *y, double *dydx, void *data)
{
    return y[0] <= 20 ? rhs_growth(x, y, dydx, data) : 1;
}

START_TEST(a_failed_trial_only_shrinks_the_step)
{
    const odelet_rhs variants[] = {nan_above_twenty, undefined_above_twenty};
    for (int i = 0; i < COUNT(variants); i++) {
        double y = 1;
        odelet_solver *s = solver_for(1, variants[i], NULL, _i, 1e-4, 1e-4);
        assert_ok(s, odelet_solve(s, 0, &y, log(19.9), &y, NULL));
        assert_close(y, 19.9, 1e-3, 0);
        odelet_free(s);
    }
}
END_TEST

static int violent_start(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = 1e50 / y[0];
    return 0;
}

START_TEST(steps_may_be_far_below_the_spacing_of_x)
{
    double y = 1e6;
    odelet_solver *s = with_default_tolerance(1, violent_start, _i);
    odelet_solution *solution = solve_and_store(s, 1, &y, 2);
    assert_close(y, sqrt(2e50), 1e-8, 0);
    assert_close(stored_y(solution, 1), 1e6, 1e-8, 0);
    assert_close(stored_y(solution, 1 + DBL_EPSILON), sqrt(2e50 * DBL_EPSILON), 1e-8, 0);
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

static int transfer(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = -y[0];
    dydx[1] = y[0];
    dydx[2] = 0;
    return 0;
}

START_TEST(components_may_be_zero_without_an_absolute_tolerance)
{
    double y[] = {1, 0, 0};
    odelet_solver *s = solver_for(3, transfer, NULL, _i, 1e-9, 0);
    assert_ok(s, odelet_solve(s, 0, y, 1, y, NULL));
    assert_close(y[0], exp(-1), 1e-8, 0);
    assert_close(y[1], 1 - exp(-1), 1e-8, 0);
    assert_same(y[2], 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, an_empty_range_returns_the_start);
    add_for_each_method(tests, output_points_may_run_backward);
    add_for_each_method(tests, the_first_step_is_chosen_inside_a_short_range);
    add_for_each_method(tests, a_nan_at_the_start_is_named);
    add_for_each_method(tests, f_that_is_nan_everywhere_fails_at_the_start);
    add_for_each_method(tests, a_failed_trial_only_shrinks_the_step);
    add_for_each_method(tests, steps_may_be_far_below_the_spacing_of_x);
    add_for_each_method(tests, components_may_be_zero_without_an_absolute_tolerance);
}
