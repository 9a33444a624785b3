/* A mild problem takes few elements, and f is still sampled closely between their nodes. */
#include "support.h"

/* y' = -y / 10, and a pulse of unit area over 2.5% of [0, 1]. */
static int with_pulse(double x, const double *y, double *dydx, void *data)
{
    const double start = *(double *)data;
    dydx[0] = -y[0] / 10 + (x > start && x < start + 0.025 ? 40 : 0);
    return 0;
}

START_TEST(a_pulse_is_found_wherever_it_lies)
{
    for (int k = 0; k < 400; k++) {
        double y = 1, start = 0.975 * k / 400;
        describe_case("from %g", start);
        odelet_solver *s = solver_for(1, with_pulse, &start, ODELET_AUTO, 1e-8, 1e-8);
        assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
        assert_close(y, exp(-0.1) * (1 + 400 * exp(start / 10) * expm1(0.0025)), 1e-7, 0);
        odelet_free(s);
    }
}
END_TEST

START_TEST(without_one_four_elements_do_unless_the_user_limits_them)
{
    double y = 1, never = 2;
    odelet_solver *s = solver_for(1, with_pulse, &never, ODELET_AUTO, 1e-8, 1e-8);
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_same(odelet_count(s, ODELET_ELEMENTS), 4);
    assert_ok(s, odelet_set_max_step(s, 0.125));
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_same(odelet_count(s, ODELET_ELEMENTS), 8);
    assert_close(y, exp(-0.2), 1e-8, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_pulse_is_found_wherever_it_lies);
    tcase_add_test(tests, without_one_four_elements_do_unless_the_user_limits_them);
}
