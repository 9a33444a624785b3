/* Resets at known points and at events, against closed forms. */
#include "loaded.h"

static const char dosing[] = "A' = -k*A; k = 0.1; A(0) = 0; at 0..216 by 24: A = A + 100";

/* With the dose at t, if there is one. */
static double amount(double t)
{
    double sum = 0;
    for (int dose = 0; dose <= 216 && dose <= t; dose += 24)
        sum += 100 * exp(-0.1 * (t - dose));
    return sum;
}

START_TEST(a_value_at_a_dose_is_the_one_after_it)
{
    odelet_solver *s = solver_of(dosing);
    assert_ok(s, odelet_set_method(s, (odelet_method)_i));
    double A = NAN;
    start_toward(s, 240, &A);
    for (int t = 0; t <= 240; t += 6) {
        for (int again = 0; again < 2; again++) {
            assert_ok(s, odelet_advance(s, t, &A));
            assert_close(A, amount(t), 1e-8, 0);
        }
    }
    assert_same(odelet_count(s, ODELET_EVENT_HITS), 10);
    odelet_free(s);
}
END_TEST

static const double ends[] = {0, 1e-9, 24 - 1e-9, 24, 100, 216, 300};

START_TEST(doses_at_the_start_and_the_end_are_given)
{
    odelet_solver *s = solver_of(dosing);
    assert_ok(s, odelet_set_error_check(s, true));
    double A = NAN;
    assert_ok(s, run_to(s, ends[_i], &A));
    assert_close(A, amount(ends[_i]), 1e-8, 0);
    assert_same(odelet_trusted_x(s), ends[_i]);
    assert_ok(s, odelet_initial_values(s, NULL, &A));
    assert_same(A, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_stored_solution_holds_the_doses)
{
    odelet_solver *s = solver_of(dosing);
    double A = 0;
    odelet_solution *solution = solve_and_store(s, 0, &A, 216);
    for (int t = 0; t <= 216; t += 12) {
        describe_case("t = %d", t);
        assert_close(stored_y(solution, t), amount(t), 1e-8, 0);
        if (t > 0)
            assert_close(stored_y(solution, t - 1e-9), amount(t - 1e-9), 1e-8, 0);
    }
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

START_TEST(steps_end_after_each_dose)
{
    odelet_solver *s = solver_of(dosing);
    double A = NAN;
    start_toward(s, 216, &A);
    for (int steps = 0; steps < 1000 && odelet_x(s) < 216; steps++) {
        assert_ok(s, odelet_step(s, &A));
        assert_close(A, amount(odelet_x(s)), 1e-8, 0);
    }
    assert_same(odelet_x(s), 216);
    odelet_free(s);
}
END_TEST

START_TEST(a_run_in_parts_gives_each_dose_once)
{
    odelet_solver *s = solver_of(dosing);
    double A = NAN;
    assert_ok(s, run_to(s, 48, &A));
    assert_ok(s, odelet_restart(s, 48, &A, 96));
    assert_ok(s, odelet_advance(s, 96, &A));
    assert_close(A, amount(96), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static const struct {
    const char *text;
    double x1, a, b;
} runs[] = {
    /* All start with a = 0, a' = 1 and b = 0, b' = 0. */
    {"at 1: a = 5", 2, 6, 0},
    {"at 3, -1: b = 1", 2, 2, 0},
    {"at 1.5, 0.5, 1: b = 10*b + 2*t", 2, 2, 123},
    {"at 1, 1, 0..1: b = b + 1", 2, 2, 2},
    {"at 0.1..1 by 0.1: b = b + 1", 1, 1, 10},
    {"at 0..1 by 1/3: b = b + 1", 1, 1, 4},
    {"at 0..inf by 0.25: b = b + 1", 500, 500, 2001},
    {"at -1e9..1e9: b = b + 1", 2.5, 2.5, 3},
    {"at 1, 1 + 1e-13: b = b + 1", 2, 2, 2},
    {"at [T, 2*T]: b = b + t; T = 0.5", 2, 2, 1.5},
    {"at (1): b = t > 0 ? 3 : 4", 2, 2, 3},
    {"at 1:\n  b = 7,\n  a = 0", 2, 1, 7},
    /* The assignments of one reset see the old values; a later reset sees the new ones. */
    {"at 1: a = b, b = a", 3, 2, 1},
    {"at 1: a = 5, b = twice; twice = 2*a", 2, 6, 2},
    {"at 1: a = 5; at 1: b = twice; twice = 2*a", 2, 6, 10},
    {"when a > 1: a = b, b = a", 1.5, 0.5, 1},
    {"when a > 1: a = 0, b = b + 1", 10.5, 0.5, 10},
    {"when a >= 1: a = a - 1, b = b + t", 3.5, 0.5, 6},
    {"when 1 < a: b = b + t", 3, 3, 1},
    {"when t > 1.5: b = b + a", 3, 3, 1.5},
    {"when a < 1: b = 1", 3, 3, 0},
    {"when sin(pi*a) = 0.5: b = b + 1", 4, 4, 4},
    {"when sin(pi*a) == 0.5: b = b + 1", 4, 4, 4},
    {"when sin(pi*a) - 0.5: b = b + 1", 4, 4, 4},
    {"when sin(pi*a) > 0.5: b = b + t", 4, 4, 1.0 / 6 + 13.0 / 6},
    {"when sin(pi*a) < 0.5: b = b + t", 4, 4, 5.0 / 6 + 17.0 / 6},
    {"when a > 1: b = b + 1; when a > 1: b = 10*b", 2, 2, 10},
    {"when a > 1 and t > 2: b = b + t", 5, 5, 2},
    {"when a > 1 && t < 0.5: b = b + t", 5, 5, 0},
    {"when a > 3 or t > 2: b = b + t", 5, 5, 2},
    {"when not a < 2: b = b + t", 5, 5, 2},
    {"when a > 1 and a < 1.001 or a > 4: b = b + t", 5, 5, 5},
    {"when not (a < 1 or a > 2): b = b + t", 5, 5, 1},
    {"when late: b = b + t; late = a > 2", 5, 5, 2},
    {"when on and a > 1: b = b + t; on = 1", 5, 5, 1},
    {"when on and a > 1: b = b + t; on = 0", 5, 5, 0},
    {"when a > 1 and b < 2.5: a = 0, b = b + 1", 10, 7, 3},
    /* One reset sets off another. */
    {"at 1: a = 10; when a > 5: b = b + t", 2, 11, 1},
    {"at 0: a = 10; when a > 5: b = b + 1", 2, 12, 1},
    {"at 2: a = 10; when a > 5: b = b + 1", 2, 10, 1},
    {"when b > 1: a = 100*t; when a > 1 and b < 1: b = 2", 2, 101, 2},
    {"at 1..3: b = b + 1; when b > 1.5: b = 0, a = 0", 3.5, 1.5, 1},
    {"at 2: a = 0; when a > 1: b = b + t", 4, 2, 4},
    {"at 2: a = 0; when a < 1: b = b + t", 4, 2, 2},
    /* Backward, a reset is applied as written, and "becomes true" is in the order of travel. */
    {"at -3..3: b = 10*b - t + 1", -2, -2, 123},
    {"at 0..-inf by -0.5: b = b + 1", -2.25, -2.25, 5},
    {"when a < -1: a = 0, b = b + t", -2.5, -0.5, -3},
    {"when a > -1: b = 1", -2, -2, 0},
};

START_TEST(resets_give_the_closed_form)
{
    for (int method = 0; method < METHOD_COUNT; method++) {
        odelet_solver *s = solver_from(
            TEXTS(MODEL("da/dt = 1; b' = 0; a(0) = 0; b(0) = 0"), MODEL(runs[_i].text)));
        assert_ok(s, odelet_set_method(s, (odelet_method)method));
        assert_ok(s, odelet_set_work_limit(s, 1000000));
        double y[2];
        assert_ok(s, run_to(s, runs[_i].x1, y));
        assert_close(y[0], runs[_i].a, 1e-9, 1e-9);
        assert_close(y[1], runs[_i].b, 1e-9, 1e-9);
        odelet_free(s);
    }
}
END_TEST

static const char ball[] = "h'' = -10; h(0) = 5; h'(0) = 0; when h < 0: h' = -0.9*h'";

/* The ball lands at t = 1 with a speed of 10, and comes to rest at t = 19. */
static double height(double t)
{
    double takeoff = -1, speed = 10;
    while (t > takeoff + speed / 5) {
        takeoff += speed / 5;
        speed *= 0.9;
    }
    return (t - takeoff) * (speed - 5 * (t - takeoff));
}

START_TEST(a_ball_bounces_in_either_direction)
{
    for (int sense = -1; sense <= 1; sense += 2) {
        odelet_solver *s = solver_of(ball);
        assert_ok(s, odelet_set_method(s, (odelet_method)_i));
        double y[2];
        start_toward(s, sense * 18, y);
        for (int i = 0; i <= 180; i++) {
            assert_ok(s, odelet_advance(s, sense * i / 10.0, y));
            assert_close(y[0], height(i / 10.0), 0, 1e-8);
        }
        odelet_free(s);
    }
}
END_TEST

START_TEST(bounces_that_pile_up_name_their_event)
{
    odelet_solver *s = solver_of(ball);
    double y[2];
    assert_status(s, run_to(s, 25, y), ODELET_EVENTS_ACCUMULATE);
    assert_close(odelet_x(s), 19, 0, 1e-3);
    assert_message_has_text(s, "\"h < 0\"");
    odelet_free(s);
}
END_TEST

START_TEST(until_stops_a_run_that_can_be_resumed)
{
    odelet_solver *s = solver_from(TEXTS(MODEL(ball), TEXT(UNTIL, NULL, "h' < 0 and t > 1.5")));
    double y[2];
    start_toward(s, INFINITY, y);
    assert_status(s, odelet_advance(s, 10, y), ODELET_STOPPED);
    assert_close(odelet_x(s), 1.9, 1e-9, 0);
    assert_close(y[0], 5 * 0.81, 1e-9, 0);
    assert_status(s, odelet_advance(s, 10, y), ODELET_STOPPED);
    assert_close(odelet_x(s), 2.8 + 0.81, 1e-9, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_dose_may_stop_a_run)
{
    odelet_solver *s = solver_from(TEXTS(MODEL(dosing), TEXT(UNTIL, NULL, "A > 109.5")));
    double A = NAN;
    assert_status(s, run_to(s, 1000, &A), ODELET_STOPPED);
    assert_same(odelet_x(s), 48);
    assert_close(A, amount(48), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static double past_the_end(double x, const double *y, void *data)
{
    (void)y;
    return x - *(const double *)data;
}

START_TEST(a_program_may_add_its_own_events)
{
    odelet_solver *s = solver_of(ball);
    double end = 2.5, y[2];
    assert_ok(s, odelet_set_data(s, &end));
    assert_ok(s, odelet_add_event(s, past_the_end, ODELET_RISING, NULL));
    assert_status(s, run_to(s, 10, y), ODELET_STOPPED);
    assert_close(odelet_x(s), end, 1e-12, 0);
    assert_close(y[0], height(end), 1e-8, 0);
    odelet_free(s);
}
END_TEST

static const char *const undefined[] = {"y' = 1; y(0) = 0; at 1: y = sqrt(-y)",
                                        "y' = 1; y(0) = 0; when y > 1: y = y/0"};

START_TEST(a_reset_without_a_value_leaves_the_last_good_one)
{
    odelet_solver *s = solver_of(undefined[_i]);
    double y = NAN;
    assert_status(s, run_to(s, 2, &y), ODELET_EVENT_NOT_FINITE);
    assert_close(odelet_x(s), 1, 1e-12, 0);
    assert_close(y, 1, 1e-12, 0);
    odelet_free(s);
}
END_TEST

START_TEST(the_work_limit_ends_countless_resets)
{
    odelet_solver *s = solver_of("y' = 0; y(0) = 0; at 0..1 by 1e-12: y = y + 1");
    assert_ok(s, odelet_set_work_limit(s, 10000));
    double y = NAN;
    assert_status(s, run_to(s, 1, &y), ODELET_WORK_LIMIT);
    assert_close(y, odelet_x(s) * 1e12, 0, 1.001);
    odelet_free(s);
}
END_TEST

static const char *const faults[][2] = {
    {"y' = 1; y(0) = 0; k = 1; at 1: @k = 2", "no equation"},
    {"y' = 1; y(0) = 0; at 1: @y' = 2", "of order 1"},
    {"y' = 1; y(0) = 0; at 1: y @== 2", "expected '='"},
    {"y' = 1; y(0) = 0; at 1:@", "the name of a state"},
    {"y' = 1; y(0) = 0; at 1: y = 0@,5", "decimal comma"},
    {"y' = 1; y(0) = 0; at 0@,5: y = 0", "decimal comma"},
    {"y' = 1; y(0) = 0; at @y: y = 0", "a constant is needed"},
    {"y' = 1; y(0) = 0; at @inf: y = 0", "finite"},
    {"y' = 1; y(0) = 0; when y > 1@", "expected ':'"},
    {"y' = 1; y(0) = 0; when @1 > 2: y = 0", "never happens"},
    {"y' = 1; y(0) = 0; when @y != 2: y = 0", "one comparison with ="},
    {"y' = 1; y(0) = 0; when @y == 2 and t > 1: y = 0", "one comparison with ="},
    {"y' = 1; y(0) = 0; when @y > 2 and t = 1: y = 0", "one comparison with ="},
};

START_TEST(refuses_bad_resets)
{
    assert_fault(faults[_i][0], faults[_i][1]);
}
END_TEST

/* Each gives the first state at the end. */
static const struct {
    const char *text;
    double end, value;
} borderline[] = {
    {"S' = t > 1; S(0) = 10; when S > 10: S = S - 5", 21.5, 5.5},
    {"h'' = 0; h(0) = 0; h'(0) = -5; when h < 0: h' = -h'", 2, 10},
    {"A' = 0; A(0) = 0; when t > 0: A = A + 100", 1, 100},
    {"A' = 0; A(0) = 0; when t >= 0: A = A + 100", 1, 0},
    {"A' = 0; A(0) = 0; when mod(t, 24) = 8: A = A + t", 50, 8 + 32},
    {"A' = 0; A(0) = 0; when mod(t, 24) = 0: A = A + t", 50, 24 + 48},
    {"A' = 0; A(0) = 0; at 8..0 by 8: A = A + 1", 24, 0},
    {"A' = 0; A(0) = 0; at 0..inf by 0.7: A = A + 1", 3 * 0.7, 4},
    {"m' = 0; n' = 0; m(0) = 0; n(0) = 0; at 1..9: n = n + 1; when n >= 3: m = m + t", 10, 3},
    {"m' = 0; n' = 0; m(0) = 0; n(0) = 0; at 1..9: n = n + 1; when n > 3: m = m + t", 10, 4},
    {"m' = 0; n' = 0; m(0) = 0; n(0) = 0; at 1..9: n = n + 1; when n = 3: m = m + t", 10, 3},
};

START_TEST(borderline_cases_follow_the_text)
{
    describe_case("%s", borderline[_i].text);
    odelet_solver *s = solver_of(borderline[_i].text);
    double y[2];
    assert_ok(s, run_to(s, borderline[_i].end, y));
    assert_close(y[0], borderline[_i].value, 1e-9, 0);
    odelet_free(s);
}
END_TEST

/* v = tan(t) is steep where it is reset, so a tiny shift in time is a large difference in v. */
START_TEST(the_error_check_repeats_a_reset)
{
    odelet_solver *s = solver_of("v' = 1 + v^2; v(0) = 0; when v > 1e4: v = 0");
    assert_ok(s, odelet_set_error_check(s, true));
    double v = NAN;
    assert_ok(s, run_to(s, 10, &v));
    assert_close(v, tan(fmod(10, atan(1e4))), 1e-7, 0);
    assert_same(odelet_trusted_x(s), 10);
    assert_at_most(odelet_error_estimate(s, 0), 1e-7);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, borderline_cases_follow_the_text, borderline);
    tcase_add_test(tests, the_error_check_repeats_a_reset);
    add_for_each_method(tests, a_value_at_a_dose_is_the_one_after_it);
    add_for_each_row(tests, doses_at_the_start_and_the_end_are_given, ends);
    tcase_add_test(tests, a_stored_solution_holds_the_doses);
    tcase_add_test(tests, steps_end_after_each_dose);
    tcase_add_test(tests, a_run_in_parts_gives_each_dose_once);
    add_for_each_row(tests, resets_give_the_closed_form, runs);
    add_for_each_method(tests, a_ball_bounces_in_either_direction);
    tcase_add_test(tests, bounces_that_pile_up_name_their_event);
    tcase_add_test(tests, until_stops_a_run_that_can_be_resumed);
    tcase_add_test(tests, a_dose_may_stop_a_run);
    tcase_add_test(tests, a_program_may_add_its_own_events);
    add_for_each_row(tests, a_reset_without_a_value_leaves_the_last_good_one, undefined);
    tcase_add_test(tests, the_work_limit_ends_countless_resets);
    add_for_each_row(tests, refuses_bad_resets, faults);
}
