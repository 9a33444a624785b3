/* Components far below their atol, or below the rounding of those that drive them. */
#include "support.h"

static const odelet_method implicit[] = {ODELET_AUTO, ODELET_NEWTON};

START_TEST(robertson_keeps_its_signs_at_any_loose_tolerance)
{
    const ivp *problem = ivp_named("robertson");
    for (int r = 2; r <= 14; r++)
        for (int a = 6; a <= 20; a++) {
            const double rtol = pow(10, -r / 2.0), atol = pow(10, -a / 2.0);
            double y[3];
            describe_case("rtol %g, atol %g", rtol, atol);
            odelet_solver *s = solver_for(3, problem->point, NULL, implicit[_i], rtol, atol);
            assert_ok(s, odelet_solve(s, 0, problem->y0, problem->x1, y, NULL));
            for (int i = 0; i < 3; i++)
                assert_close(y[i], problem->reference[i], 10 * rtol, 10 * atol);
            odelet_free(s);
        }
}
END_TEST

static int pairing(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = -y[0] * y[0];
    return 0;
}

START_TEST(a_slow_decay_does_not_overshoot_into_a_blow_up)
{
    double y = 1;
    odelet_solver *s = solver_for(1, pairing, NULL, _i, 1e-3, 1e-6);
    assert_ok(s, odelet_solve(s, 0, &y, 1e15, &y, NULL));
    assert_between(y, 0, 1e-6);
    odelet_free(s);
}
END_TEST

static int growing_spiral(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = 0.1 * y[0] + y[1];
    dydx[1] = 0.1 * y[1] - y[0];
    return 0;
}

/* Nothing is promised below atol, but real crossings must not be taken for spurious ones. */
START_TEST(an_oscillation_below_atol_is_not_flattened)
{
    double y[] = {0, 1e-14};
    odelet_solver *s = solver_for(2, growing_spiral, NULL, ODELET_FIXED_POINT, 1e-9, 1e-12);
    assert_ok(s, odelet_set_max_step(s, 3));
    assert_ok(s, odelet_solve(s, 0, y, 200, y, NULL));
    assert_close(hypot(y[0], y[1]), 1e-14 * exp(20), 0.1, 0);
    odelet_free(s);
}
END_TEST

/* It comes to rest at y = 1, where the rounding of y alone moves y' by 1e-13. */
static int stiff_spring(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = y[1];
    dydx[1] = -1e6 * y[0] - 1e3 * y[1] + 1e6;
    return 0;
}

START_TEST(a_velocity_at_rest_does_not_stall_the_run)
{
    static const double atols[] = {1e-9, 1e-12, 1e-15, 0};
    for (int k = 0; k < COUNT(atols); k++) {
        double y[] = {0, 0};
        describe_case("atol %g", atols[k]);
        odelet_solver *s = solver_for(2, stiff_spring, NULL, implicit[_i], 1e-9, atols[k]);
        assert_ok(s, odelet_solve(s, 0, y, 100, y, NULL));
        assert_close(y[0], 1, 1e-9, 0);
        assert_close(y[1], 0, 0, 1e-9);
        assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 30000);
        odelet_free(s);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, robertson_keeps_its_signs_at_any_loose_tolerance, implicit);
    add_for_each_method(tests, a_slow_decay_does_not_overshoot_into_a_blow_up);
    tcase_add_test(tests, an_oscillation_below_atol_is_not_flattened);
    add_for_each_row(tests, a_velocity_at_rest_does_not_stall_the_run, implicit);
}
