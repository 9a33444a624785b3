/* Rounding does not pile up over many elements, or grow with the distance of x from 0. */
#include "support.h"

static const double starts[] = {0, 1.7e9};

START_TEST(a_long_oscillation_keeps_its_phase)
{
    const double x0 = starts[_i], length = 1e5;
    double y[] = {0, 1};
    odelet_solver *s = solver_for(2, rhs_oscillator, NULL, ODELET_AUTO, 1e-13, 1e-13);
    assert_ok(s, odelet_solve(s, x0, y, x0 + length, y, NULL));
    assert_close(y[0], sin(length), 0, 1e-9);
    assert_close(y[1], cos(length), 0, 1e-9);
    odelet_free(s);
}
END_TEST

/* Doubles near 1.7e9 are 2.4e-7 apart, so any rounding of an element's bounds would show. */
START_TEST(a_late_start_keeps_the_interior_right)
{
    const double x0 = starts[1];
    double y[] = {0, 1};
    odelet_solver *s = solver_for(2, rhs_oscillator, NULL, _i, 1e-13, 1e-13);
    odelet_solution *solution = solve_and_store(s, x0, y, x0 + 10);
    assert_ok(s, odelet_start(s, x0, (const double[]){0, 1}, x0 + 10));
    for (int i = 0; i <= 999; i++) {
        const double x = grid_point(x0, x0 + 10, i, 999);
        assert_close(stored_y(solution, x), sin(x - x0), 1e-12, 1e-12);
        assert_ok(s, odelet_advance(s, x, y));
        assert_close(y[0], sin(x - x0), 1e-12, 1e-12);
    }
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

static int creep(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)y, (void)data;
    dydx[0] = 1e-12;
    return 0;
}

START_TEST(increments_below_the_spacing_of_y_add_up)
{
    double y = 1;
    odelet_solver *s = solver_for(1, creep, NULL, _i, 1e-14, 0);
    assert_ok(s, odelet_set_max_step(s, 5e-5));
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_close(y, 1 + 1e-12, 2 * DBL_EPSILON, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, a_long_oscillation_keeps_its_phase, starts);
    add_for_each_method(tests, a_late_start_keeps_the_interior_right);
    add_for_each_method(tests, increments_below_the_spacing_of_y_add_up);
}
