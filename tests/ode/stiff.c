/* Stiff elements: damping, the interior, and components that cannot be negative. */
#include "support.h"

#include <stdlib.h>

static const odelet_method stiff_methods[] = {ODELET_AUTO, ODELET_NEWTON};

/* A negative rate makes the problem stiff backward. */
static void assert_follows_the_sine(int method, double rate, double offset, double tolerance)
{
    describe_case("method %d, rate %g, offset %g, tolerance %g", method, rate, offset, tolerance);
    const double x1 = copysign(10, rate);
    double y = offset;
    odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, method, tolerance, tolerance);
    odelet_solution *solution = solve_and_store(s, 0, &y, x1);
    for (int i = 0; i <= 2000; i++) {
        const double across[] = {grid_point(0, x1, i, 2000), grid_point(0, 40 / rate, i, 2000)};
        for (int k = 0; k < COUNT(across); k++)
            assert_close(stored_y(solution, across[k]),
                         sin(across[k]) + offset * exp(-rate * across[k]), 10 * tolerance,
                         10 * tolerance);
    }
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 1000);
    odelet_solution_free(solution);
    odelet_free(s);
}

START_TEST(the_tolerance_holds_inside_stiff_elements)
{
    static const double rates[] = {1e2, 1e4, 1e6, 1e10, -1e6};
    for (int r = 0; r < COUNT(rates); r++)
        for (int digits = 4; digits <= 12; digits += 2)
            for (int offset = 0; offset <= 1; offset++)
                assert_follows_the_sine(stiff_methods[_i], rates[r], offset, pow(10, -digits));
}
END_TEST

static int fast_decay(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = -1e9 * y[0];
    return 0;
}

/* The start lies below the tolerance, so only damping can remove it; Gauss nodes would keep it. */
START_TEST(newton_elements_damp_fast_modes)
{
    double y = 1e-9;
    odelet_solver *s = solver_for(1, fast_decay, NULL, ODELET_NEWTON, 1e-3, 1e-3);
    assert_ok(s, odelet_set_first_step(s, 0.1));
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_close(y, 0, 0, 1e-14);
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 20);
    odelet_free(s);
}
END_TEST

START_TEST(robertson_does_not_run_away_at_loose_tolerances)
{
    static const double pairs[][2] = {{1e-3, 1e-6}, {1e-2, 1e-6}, {1e-4, 1e-6}, {1e-3, 1e-8}};
    const ivp *problem = ivp_named("robertson");
    for (int p = 0; p < COUNT(pairs); p++) {
        const double rtol = pairs[p][0], atol = pairs[p][1];
        describe_case("rtol %g, atol %g", rtol, atol);
        odelet_solver *s = solver_for(3, problem->point, NULL, stiff_methods[_i], rtol, atol);
        double *y = corpus_answer(s, problem);
        for (int i = 0; i < 3; i++)
            assert_close(y[i], problem->reference[i], 10 * rtol, 10 * atol);
        free(y);
        odelet_free(s);
    }
}
END_TEST

/* Dahlquist's knee: y follows 1 - x down to 0 and stays, but long steps follow it further. */
static int knee(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = 1e6 * y[0] * (1 - x - y[0]);
    dydx[1] = -1;
    return 0;
}

/* Decays from above, but runs away once y is below 0. */
static int one_sided_decay(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = -20 * fabs(y[0]);
    dydx[1] = -1;
    return 0;
}

static void assert_first_component_settles_at_zero(odelet_rhs f, int method)
{
    bool which[] = {true, false};
    double y[] = {1, 0};
    odelet_solver *s = solver_for(2, f, NULL, method, 1e-3, 1e-6);
    assert_ok(s, odelet_set_non_negative(s, which));
    which[0] = false; /* the solver has its own copy */
    assert_ok(s, odelet_start(s, 0, y, 4));
    for (int i = 1; i <= 400; i++) {
        assert_ok(s, odelet_advance(s, grid_point(0, 4, i, 400), y));
        assert_at_least(y[0], 0);
    }
    assert_at_most(y[0], 1e-5);
    assert_close(y[1], -4, 1e-6, 0);
    odelet_free(s);
}

START_TEST(declared_components_stay_non_negative)
{
    describe_case("one-sided decay");
    assert_first_component_settles_at_zero(one_sided_decay, _i);
    describe_case("knee");
    if (_i != ODELET_FIXED_POINT)
        assert_first_component_settles_at_zero(knee, _i);
}
END_TEST

START_TEST(non_negativity_can_be_withdrawn)
{
    double y[] = {0, 1};
    odelet_solver *s = odelet_new(2, rhs_oscillator, NULL);
    assert_ok(s, odelet_set_non_negative(s, (const bool[]){true, true}));
    assert_ok(s, odelet_set_non_negative(s, NULL));
    assert_ok(s, odelet_solve(s, 0, y, 4, y, NULL));
    assert_close(y[0], sin(4), 1e-8, 0);
    odelet_free(s);
}
END_TEST

START_TEST(fixed_point_names_stiffness_only_when_it_is_hopeless)
{
    double rate = 1e9, y = 0;
    odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, ODELET_FIXED_POINT, 1e-6, 1e-6);
    assert_status(s, odelet_solve(s, 0, &y, 10, &y, NULL), ODELET_TOO_STIFF);
    assert_message_has_text(s, "stiff");
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
    assert_close(y, sin(odelet_x(s)), 1e-5, 1e-5);

    rate = 1e3;
    assert_ok(s, odelet_solve(s, 0, &y, 10, &y, NULL));
    assert_close(y, sin(10), 1e-5, 1e-5);
    assert_same(odelet_count(s, ODELET_JACOBIANS), 0);
    odelet_free(s);
}
END_TEST

/* With u = y_0 and v = y_1 / unit, the modes u + v and u - v decay at the rates 1 and 1e6. */
static int in_units(double x, const double *y, double *dydx, void *unit)
{
    (void)x;
    const double u = y[0], v = y[1] / *(const double *)unit;
    dydx[0] = -(u + v) / 2 - 1e6 * (u - v) / 2;
    dydx[1] = (-(u + v) / 2 + 1e6 * (u - v) / 2) * *(const double *)unit;
    return 0;
}

static const double units[] = {1e-250, 1e-160, 1, 1e160, 1e250};

START_TEST(units_may_differ_by_more_than_a_square_can_hold)
{
    double unit = units[_i], y[] = {2, 0};
    odelet_solver *s = odelet_new(2, in_units, &unit);
    assert_ok(s, odelet_set_component_tolerance(s, 1e-8, (const double[]){1e-10, 1e-10 * unit}));
    assert_ok(s, odelet_solve(s, 0, y, 3, y, NULL));
    assert_close(y[0], exp(-3), 1e-7, 0);
    assert_close(y[1], exp(-3) * unit, 1e-7, 0);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 5000);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, units_may_differ_by_more_than_a_square_can_hold, units);
    add_for_each_row(tests, the_tolerance_holds_inside_stiff_elements, stiff_methods);
    tcase_add_test(tests, newton_elements_damp_fast_modes);
    add_for_each_row(tests, robertson_does_not_run_away_at_loose_tolerances, stiff_methods);
    add_for_each_method(tests, declared_components_stay_non_negative);
    tcase_add_test(tests, non_negativity_can_be_withdrawn);
    tcase_add_test(tests, fixed_point_names_stiffness_only_when_it_is_hopeless);
}
