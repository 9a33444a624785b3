/* odelet_restart: as right as a start, and cheaper where the problem is like the last. */
#include "support.h"

typedef odelet_status (*starter)(odelet_solver *, double, const double *, double);
static const double tolerance = 1e-8;

/* A dose every 0.1 into y' = cos x - rate (y - sin x). Returns the evaluations. */
static uint64_t dosed(starter start, double rate, double dose, int method)
{
    double y = 0, excess = 0;
    uint64_t evaluations = 0;
    odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, method, tolerance, tolerance);
    for (int k = 0; k < 100; k++) {
        const double from = 0.1 * k, to = 0.1 * (k + 1);
        y += dose;
        excess = (excess + dose) * exp(-rate * (to - from));
        assert_ok(s, start(s, from, &y, to));
        assert_ok(s, odelet_advance(s, to, &y));
        assert_close(y, sin(to) + excess, 10 * tolerance, 10 * tolerance);
        evaluations += odelet_count(s, ODELET_EVALUATIONS);
    }
    odelet_free(s);
    return evaluations;
}

START_TEST(restarts_cost_a_fraction_of_starts)
{
    assert_at_most(1.5 * dosed(odelet_restart, 1, 0.5, _i), dosed(odelet_start, 1, 0.5, _i));
    if (_i != ODELET_FIXED_POINT) {
        assert_at_most(3 * dosed(odelet_restart, 1e6, 0, _i), dosed(odelet_start, 1e6, 0, _i));
        dosed(odelet_restart, 1e6, 0.5, _i);
    }
}
END_TEST

START_TEST(a_restart_is_right_for_quite_another_problem)
{
    const double rates[] = {1e9, 0.1, 1e5, 0, 3, 1e8, 1e-3};
    double rate = 0;
    odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, 2 * _i, tolerance, tolerance);
    for (int k = 0; k < 4 * COUNT(rates); k++) {
        rate = rates[k % COUNT(rates)];
        const double from = k % 3 == 0 ? 0 : odelet_x(s), length = rate < 1 && k % 2 ? -2 : 3;
        double y = sin(from) + 1e-3 * (k % 4);
        describe_case("run %d", k);
        assert_ok(s, odelet_restart(s, from, &y, from + length));
        for (int i = 1; i <= 10; i++) {
            const double x = grid_point(from, from + length, i, 10);
            assert_ok(s, odelet_advance(s, x, &y));
            assert_close(y, sin(x) + 1e-3 * (k % 4) * exp(-rate * (x - from)), 10 * tolerance,
                         10 * tolerance);
        }
    }
    odelet_free(s);
}
END_TEST

START_TEST(without_an_earlier_run_it_is_a_start)
{
    double y[2] = {1, 1};
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_status(NULL, odelet_restart(NULL, 0, y, 1), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_restart(s, 0, NULL, 1), ODELET_BAD_ARGUMENT);
    for (int changed = 0; changed <= 1; changed++) {
        y[0] = y[1] = 1;
        assert_ok(s, odelet_restart(s, 0, y, 2));
        assert_ok(s, odelet_advance(s, 2, y));
        assert_ok(s, odelet_solve(s, 0, y + 1, 2, y + 1, NULL));
        assert_same(y[0], y[1]);
        assert_ok(s, odelet_set_tolerance(s, 1e-5, 0)); /* which forgets the hints */
    }
    odelet_free(s);
}
END_TEST

static int forced_spring(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[1];
    dydx[1] = -y[0] + sin(3 * x);
    return 0;
}

START_TEST(a_start_from_rest_wastes_no_elements)
{
    double y[] = {0, 0};
    odelet_solver *s = solver_for(2, forced_spring, NULL, _i, 1e-6, 1e-6);
    assert_ok(s, odelet_solve(s, 0, y, 20, y, NULL));
    assert_close(y[0], (3 * sin(20) - sin(60)) / 8, 0, 1e-5);
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 80);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, restarts_cost_a_fraction_of_starts);
    tcase_add_loop_test(tests, a_restart_is_right_for_quite_another_problem, 0, 2);
    tcase_add_test(tests, without_an_earlier_run_it_is_a_start);
    add_for_each_method(tests, a_start_from_rest_wastes_no_elements);
}
