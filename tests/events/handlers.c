/* What follows a hit: stopping, resuming, and restarting from a changed y. */
#include "support.h"

static odelet_solver *stopping_at_zeros(int method)
{
    odelet_solver *s = solver_for(2, rhs_oscillator, NULL, method, 1e-11, 1e-11);
    assert_ok(s, odelet_add_event(s, event_first_component, ODELET_EITHER, NULL));
    return s;
}

static void assert_stopped_at(const odelet_solver *s, odelet_status status, const double *y,
                              double x)
{
    assert_status(s, status, ODELET_STOPPED);
    assert_close(odelet_x(s), x, 0, 1e-10);
    assert_close(y[0], 0, 0, 1e-14);
    assert_close(y[1], cos(x), 0, 1e-10);
}

START_TEST(a_stopped_run_resumes_without_firing_again)
{
    double y[] = {0, 1};
    odelet_solver *s = stopping_at_zeros(_i);
    assert_ok(s, odelet_start(s, 0, y, 10));
    for (int k = 1; k <= 3; k++) {
        assert_ok(s,
                  odelet_advance(s, k * PI - 1e-6, y)); /* the root's element, but not the root */
        assert_same(odelet_count(s, ODELET_EVENT_HITS), k - 1);
        assert_stopped_at(s, odelet_advance(s, 10, y), y, k * PI);
    }
    assert_ok(s, odelet_advance(s, 10, y));
    assert_close(y[0], sin(10), 1e-10, 1e-10);
    odelet_free(s);
}
END_TEST

START_TEST(the_solution_ends_where_the_run_stopped)
{
    double y[] = {0, 1};
    odelet_solution *solution = NULL;
    odelet_solver *s = stopping_at_zeros(_i);
    assert_stopped_at(s, odelet_solve(s, 0, y, 10, y, &solution), y, PI);
    assert_close(stored_y(solution, odelet_x(s)), 0, 0, 1e-14);
    assert_status(NULL, odelet_eval(solution, PI + 1e-6, y, NULL), ODELET_OUT_OF_RANGE);
    odelet_solution_free(solution);
    assert_stopped_at(s, odelet_advance(s, 10, y), y, 2 * PI);
    odelet_free(s);
}
END_TEST

START_TEST(an_event_may_end_an_infinite_range)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        double y[] = {0, 1};
        odelet_solver *s = stopping_at_zeros(_i);
        assert_stopped_at(s, odelet_solve(s, 0, y, copysign(INFINITY, sign), y, NULL), y,
                          sign * PI);
        odelet_free(s);
    }
}
END_TEST

static double above_floor(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0] + 1;
}

START_TEST(an_event_that_never_comes_does_not_hang)
{
    double y = 1;
    odelet_solver *s = solver_for(1, rhs_growth, NULL, _i, 1e-6, 1e-9);
    assert_ok(s, odelet_add_event(s, above_floor, ODELET_EITHER, NULL));
    ck_assert_int_lt(odelet_solve(s, 0, &y, -INFINITY, &y, NULL), 0);
    assert_close(y, 0, 0, 1e-8);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
    odelet_free(s);
}
END_TEST

static double reaches_e(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0] - exp(1);
}

static odelet_action back_to_one(double x, double *y, void *data)
{
    (void)x;
    y[0] = 1;
    return *(const odelet_action *)data;
}

/* A sawtooth: y = exp(x - floor x). */
START_TEST(the_solution_holds_the_jumps_that_a_handler_makes)
{
    odelet_action action = ODELET_CONTINUE;
    double y = 1;
    odelet_solver *s = solver_for(1, rhs_growth, &action, _i, 1e-11, 0);
    assert_ok(s, odelet_add_event(s, reaches_e, ODELET_EITHER, back_to_one));
    odelet_solution *solution = solve_and_store(s, 0, &y, 3.5);
    assert_same(odelet_count(s, ODELET_EVENT_HITS), 3);
    assert_close(y, exp(0.5), 1e-10, 0);
    for (int k = 1; k <= 3; k++) {
        assert_close(stored_y(solution, k - 1e-9), exp(1 - 1e-9), 1e-10, 0);
        assert_close(stored_y(solution, k + 1e-9), exp(1e-9), 1e-10, 0);
    }
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

START_TEST(a_handler_may_both_change_y_and_stop)
{
    odelet_action action = ODELET_STOP;
    double y = 1;
    odelet_solver *s = solver_for(1, rhs_growth, &action, _i, 1e-11, 0);
    assert_ok(s, odelet_add_event(s, reaches_e, ODELET_RISING, back_to_one));
    assert_ok(s, odelet_start(s, 0, &y, 1.5));
    assert_status(s, odelet_advance(s, 1.5, &y), ODELET_STOPPED);
    assert_same(y, 1);
    assert_ok(s, odelet_advance(s, 1.5, &y));
    assert_close(y, exp(0.5), 1e-10, 0);
    odelet_free(s);
}
END_TEST

static odelet_action spoil(double x, double *y, void *data)
{
    (void)x, (void)data;
    y[0] = NAN;
    return ODELET_CONTINUE;
}

START_TEST(a_handler_that_spoils_y_fails_the_run)
{
    double y = 1;
    odelet_solver *s = solver_for(1, rhs_growth, NULL, _i, 1e-9, 0);
    assert_ok(s, odelet_add_event(s, reaches_e, ODELET_RISING, spoil));
    ck_assert_int_lt(odelet_solve(s, 0, &y, 2, &y, NULL), 0);
    assert_close(odelet_x(s), 1, 1e-8, 0);
    odelet_free(s);
}
END_TEST

static const double gravity = 9.8;

static int falling(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = y[1];
    dydx[1] = -gravity;
    return 0;
}

/* Each flight is half as long as the one before, so the hits converge geometrically. */
static double time_of_bounce(double k)
{
    const double impact_speed = sqrt(1 + 2 * gravity);
    return (1 + impact_speed + 2 * impact_speed * (1 - exp2(-k))) / gravity;
}

static odelet_action bounce(double x, double *y, void *data)
{
    int *bounces = data;
    /* A rounding error in the height shifts a hit by more as the ball slows. */
    assert_close(x, time_of_bounce(*bounces), 0, fmin(ldexp(1e-13, *bounces), 1e-6));
    ++*bounces;
    y[1] /= -2;
    return ODELET_CONTINUE;
}

static void drop_ball(int method, odelet_direction direction)
{
    describe_case("direction %d", direction);
    int bounces = 0;
    double y[] = {0, 1};
    odelet_solution *solution = NULL;
    odelet_solver *s = solver_for(2, falling, &bounces, method, 1e-9, 1e-12);
    assert_ok(s, odelet_add_event(s, above_floor, direction, bounce));
    assert_status(s, odelet_solve(s, 0, y, 2, y, &solution), ODELET_EVENTS_ACCUMULATE);
    assert_close(odelet_x(s), time_of_bounce(INFINITY), 0, 1e-3);
    assert_message_has_number(s, odelet_x(s));
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
    assert_at_least(y[0], -1 - 1e-14);
    for (int i = 0; i <= 5000; i++)
        assert_at_least(stored_y(solution, grid_point(0, odelet_x(s), i, 5000)), -1 - 1e-14);
    odelet_solution_free(solution);
    odelet_free(s);
}

START_TEST(a_bouncing_ball_comes_to_rest_on_the_floor)
{
    drop_ball(_i, ODELET_FALLING);
    drop_ball(_i, ODELET_EITHER);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, a_stopped_run_resumes_without_firing_again);
    add_for_each_method(tests, the_solution_ends_where_the_run_stopped);
    add_for_each_method(tests, an_event_may_end_an_infinite_range);
    add_for_each_method(tests, an_event_that_never_comes_does_not_hang);
    add_for_each_method(tests, the_solution_holds_the_jumps_that_a_handler_makes);
    add_for_each_method(tests, a_handler_may_both_change_y_and_stop);
    add_for_each_method(tests, a_handler_that_spoils_y_fails_the_run);
    add_for_each_method(tests, a_bouncing_ball_comes_to_rest_on_the_floor);
}
