/* Sensitivities of callbacks, against closed forms. */
#include "support.h"

/* a -> b -> nothing, at the rates p[0] and p[1]. */
static int chain(double x, const double *y, double *dydx, void *data)
{
    (void)x;
    const double *p = data;
    dydx[0] = -p[0] * y[0];
    dydx[1] = p[0] * y[0] - p[1] * y[1];
    return 0;
}

static int batch_chain(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                       double dydx[][ODELET_BATCH], void *data)
{
    double scratch[4];
    return evaluate_lanes(chain, 2, x, y, dydx, data, scratch);
}

static int chain_by_rates(double x, const double *y, double *dfdp, void *data)
{
    (void)x, (void)data;
    dfdp[0] = -y[0];
    dfdp[1] = y[0];
    dfdp[3] = -y[1];
    return 0;
}

static void assert_follows_chain(odelet_solver *s, const double *p, double rtol)
{
    double y[] = {1, 0};
    assert_ok(s, odelet_start(s, 0, y, 4));
    for (int k = 0; k <= 25; k++) {
        const double t = grid_point(0, 4, k, 25), gap = p[1] - p[0];
        const double first = exp(-p[0] * t), second = exp(-p[1] * t),
                     b = p[0] * (first - second) / gap;
        const double expected[3][2] = {
            {-t * first * p[0], b * p[1] / gap - p[0] * p[0] * t * first / gap},
            {0, p[1] * (p[0] * t * second - b) / gap},
            {first, b}};
        double dydp[3][2];
        assert_ok(s, odelet_advance(s, t, y));
        assert_ok(s, odelet_sensitivities(s, dydp[0]));
        for (int at = 0; at < 6; at++)
            assert_close(dydp[at / 2][at % 2] * (at < 4 ? p[at / 2] : 1), expected[at / 2][at % 2],
                         0, 10 * rtol);
    }
}

START_TEST(a_chain_of_decays_stiff_or_not)
{
    for (int variant = 0; variant < 8; variant++) {
        for (int digits = 3; digits <= 9; digits += 2) {
            const bool is_stiff = variant & 1 && _i != ODELET_FIXED_POINT;
            const double rtol = pow(10, -digits);
            double p[] = {0.7, is_stiff ? 1e6 : 3};
            describe_case("variant %d, method %d, rtol %g", variant, _i, rtol);
            odelet_solver *s =
                variant & 2 ? odelet_new_batch(2, batch_chain, p) : odelet_new(2, chain, p);
            assert_ok(s, odelet_set_method(s, _i));
            assert_ok(s, odelet_set_tolerance(s, rtol, rtol));
            assert_ok(s, odelet_set_parameters(s, 2, p, NULL));
            assert_ok(s, odelet_set_parameter_jacobian(s, variant & 4 ? chain_by_rates : NULL));
            assert_ok(s, odelet_set_start_sensitivities(s, 1, (size_t[]){0}));
            assert_ok(s, odelet_set_error_check(s, digits == 5));
            assert_follows_chain(s, p, rtol);
            assert_same(p[0], 0.7);
            odelet_free(s);
        }
    }
}
END_TEST

static int forced(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = -y[0] + *(const double *)data * sin(20 * x);
    return 0;
}

START_TEST(the_control_can_be_left_out)
{
    double p = 0, y, dydp;
    odelet_solver *s = solver_for(1, forced, &p, _i, 1e-9, 1e-9);
    assert_ok(s, odelet_solve(s, 0, &(double){1}, 5, &y, NULL));
    const uint64_t alone = odelet_count(s, ODELET_ELEMENTS);
    assert_ok(s, odelet_set_parameters(s, 1, &p, NULL));
    assert_ok(s, odelet_solve(s, 0, &(double){1}, 5, &y, NULL));
    assert_ok(s, odelet_sensitivities(s, &dydp));
    assert_close(dydp, (sin(100) - 20 * cos(100) + 20 * exp(-5)) / 401, 0, 1e-8);
    assert_at_least(odelet_count(s, ODELET_ELEMENTS), 3 * alone);
    assert_ok(s, odelet_set_sensitivity_control(s, false));
    assert_ok(s, odelet_solve(s, 0, &(double){1}, 5, &y, NULL));
    assert_same(odelet_count(s, ODELET_ELEMENTS), alone);
    odelet_free(s);
}
END_TEST

/* p[0] is the height of a step in f, and p[1] its place: in x, or if p[2] says so in y. */
static int stepped(double x, const double *y, double *dydx, void *data)
{
    const double *p = data;
    dydx[0] = 1 + p[0] * ((p[2] != 0 ? y[0] : x) > p[1]);
    return 0;
}

START_TEST(a_jump_is_refused_if_it_moves)
{
    for (int variant = 0; variant < 12; variant++) {
        const double rtol = (double[]){1e-4, 1e-6, 1e-8}[variant / 4];
        double p[] = {2, 1.1, variant & 1}, y = 0, dydp[2];
        describe_case("variant %d, method %d", variant, _i);
        odelet_solver *s = solver_for(1, stepped, p, _i, rtol, rtol);
        assert_ok(s, odelet_set_stops(s, variant & 2 ? 1 : 0, &p[1]));
        assert_ok(s, odelet_set_parameters(s, 1, p, NULL));
        assert_ok(s, odelet_solve(s, 0, &y, 3, &y, NULL));
        assert_ok(s, odelet_sensitivities(s, dydp));
        assert_close(dydp[0], 1.9, 30 * rtol, 0);
        assert_ok(s, odelet_set_parameters(s, 2, p, NULL));
        assert_status(s, odelet_solve(s, 0, &(double){0}, 3, &y, NULL), ODELET_NO_SENSITIVITY);
        assert_status(s, odelet_sensitivities(s, dydp), ODELET_NO_SENSITIVITY);
        odelet_free(s);
    }
}
END_TEST

/* The jump is at y = 1, so p[0] moves it only through y. */
static int slowed(double x, const double *y, double *dydx, void *data)
{
    (void)x;
    dydx[0] = y[0] < 1 ? *(const double *)data : 1;
    return 0;
}

START_TEST(a_jump_is_refused_if_y_moves_it)
{
    for (int digits = 3; digits <= 11; digits++) {
        double p = 64, y = 0;
        describe_case("method %d, %d digits", _i, digits);
        odelet_solver *s = solver_for(1, slowed, &p, _i, pow(10, -digits), pow(10, -digits));
        assert_ok(s, odelet_set_parameters(s, 1, &p, NULL));
        assert_status(s, odelet_solve(s, 0, &y, 3, &y, NULL), ODELET_NO_SENSITIVITY);
        odelet_free(s);
    }
}
END_TEST

static double half_gone(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0] - 0.5;
}

/* p[2] chooses: take note only, change y, or change f. */
static odelet_action handler(double x, double *y, void *data)
{
    (void)x;
    double *p = data;
    y[0] += p[2] == 1;
    p[1] += p[2] == 2;
    return ODELET_CONTINUE;
}

START_TEST(a_handler_is_refused_if_it_changes_anything)
{
    double p[] = {0.7, 3, _i}, y[] = {1, 0}, dydp[2];
    odelet_solver *s = odelet_new(2, chain, p);
    assert_ok(s, odelet_set_parameters(s, 1, p, NULL));
    assert_ok(s, odelet_add_event(s, half_gone, ODELET_FALLING, handler));
    const odelet_status expected = _i == 0 ? ODELET_OK : ODELET_NO_SENSITIVITY;
    assert_status(s, odelet_solve(s, 0, y, 2, y, NULL), expected);
    assert_status(NULL, odelet_sensitivities(s, dydp), expected);
    assert_close(odelet_x(s), _i == 0 ? 2 : log(2) / 0.7, 1e-8, 0);
    if (_i == 0)
        assert_close(dydp[0], -2 * exp(-1.4), 1e-8, 0);
    odelet_free(s);
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    double p[] = {0.7, 3}, y[] = {1, 0}, dydp[2];
    odelet_solver *s = odelet_new(2, chain, p);
    assert_status(s, odelet_set_parameters(s, 1, NULL, NULL), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_set_parameters(s, 2, p, (double[]){1, -1}), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "parameter 1");
    assert_status(s, odelet_set_start_sensitivities(s, 1, (size_t[]){2}), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_solve(s, 0, y, 1, y, NULL));
    assert_status(NULL, odelet_sensitivities(s, dydp), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_set_parameters(s, 1, p, NULL));
    assert_status(s, odelet_solve_ensemble(s, 1, NULL, 0, y, 1, y, NULL, NULL, 1),
                  ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_status(s, odelet_solve(s, 0, y, 1, y, NULL), ODELET_BAD_ARGUMENT);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, a_chain_of_decays_stiff_or_not);
    add_for_each_method(tests, the_control_can_be_left_out);
    add_for_each_method(tests, a_jump_is_refused_if_it_moves);
    tcase_add_loop_test(tests, a_handler_is_refused_if_it_changes_anything, 0, 3);
    add_for_each_method(tests, a_jump_is_refused_if_y_moves_it);
    tcase_add_test(tests, bad_arguments_are_named);
}
