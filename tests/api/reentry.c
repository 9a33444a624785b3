/* Callbacks that call their own solver, and callbacks that never return. */
#include "support.h"

#include <setjmp.h>

static const double x1 = 10;

typedef struct {
    double rate; /* first, for rhs_pulled_to_sine */
    odelet_solver *s;
    void (*meddle)(odelet_solver *s);
    int calls, handled, at_call;
    jmp_buf escape;
} context;

static int meddling_rhs(double x, const double *y, double *dydx, void *data)
{
    context *c = data;
    if (++c->calls == c->at_call) {
        if (!c->meddle)
            longjmp(c->escape, 1);
        c->meddle(c->s);
    }
    return rhs_pulled_to_sine(x, y, dydx, data);
}

static odelet_action meddling_handler(double x, double *y, void *data)
{
    context *c = data;
    y[0] = sin(x);
    if (++c->handled == 1 && c->at_call == 0 && c->meddle)
        c->meddle(c->s);
    return ODELET_CONTINUE;
}

static void prepare(context *c)
{
    c->rate = 1e5;
    c->s = solver_for(1, meddling_rhs, c, ODELET_AUTO, 1e-9, 1e-9);
    assert_ok(c->s, odelet_set_stops(c->s, 2, (const double[]){5, 8}));
    assert_ok(c->s, odelet_add_event(c->s, event_first_component, ODELET_EITHER, meddling_handler));
}

static double at_one(double x, const double *y, void *data)
{
    (void)y, (void)data;
    return x - 1;
}

static void change_settings(odelet_solver *s)
{
    assert_ok(s, odelet_add_event(s, at_one, ODELET_EITHER, NULL));
    assert_ok(s, odelet_set_band(s, 0, 0));
    assert_ok(s, odelet_set_stops(s, 0, NULL));
    assert_ok(s, odelet_set_non_negative(s, (const bool[]){true}));
    assert_ok(s, odelet_set_nodes(s, ODELET_MAX_NODES));
    assert_ok(s, odelet_set_tolerance(s, 1e-3, 1e-3));
}

static void try_to_advance(odelet_solver *s)
{
    double y = 7;
    assert_status(s, odelet_advance(s, x1, &y), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "has not returned");
    assert_status(s, odelet_step(s, &y), ODELET_BAD_ARGUMENT);
    assert_same(y, 7);
}

static void solve_again(odelet_solver *s)
{
    double y = 0;
    assert_ok(s, odelet_solve(s, 0, &y, 1, &y, NULL));
    assert_ok(s, odelet_solve_ensemble(s, 1, NULL, 1, &y, 2, &y, NULL, NULL, 1));
    assert_close(y, sin(2), 1e-8, 0);
}

static void (*const meddlings[])(odelet_solver *) = {change_settings, try_to_advance, solve_again};

START_TEST(a_callback_cannot_disturb_its_own_run)
{
    const int at_calls[] = {0, 1, 30, 400}; /* 0 is the handler */
    double undisturbed = 0;
    context plain = {0};
    prepare(&plain);
    assert_ok(plain.s, odelet_solve(plain.s, 0, &undisturbed, x1, &undisturbed, NULL));
    assert_close(undisturbed, sin(x1), 1e-8, 0);

    for (int k = 0; k < COUNT(at_calls); k++) {
        context c = {.meddle = meddlings[_i], .at_call = at_calls[k]};
        double y = 0;
        prepare(&c);
        odelet_solution_free(solve_and_store(c.s, 0, &y, x1));
        assert_at_least(c.calls, c.at_call);
        assert_same(y, undisturbed);
        assert_same(odelet_x(c.s), x1);
        assert_same(odelet_count(c.s, ODELET_EVALUATIONS), plain.calls);
        ck_assert_str_eq(odelet_message(c.s), odelet_status_text(ODELET_OK));
        odelet_free(c.s);
    }
    odelet_free(plain.s);
}
END_TEST

START_TEST(settings_from_a_callback_hold_for_the_next_run)
{
    context c = {.meddle = change_settings};
    double y = 0;
    prepare(&c);
    assert_ok(c.s, odelet_start(c.s, 0, &y, x1));
    assert_ok(c.s, odelet_advance(c.s, 4, &y));
    assert_status(c.s, odelet_advance(c.s, 5, &y), ODELET_BAD_ARGUMENT);
    y = 0;
    assert_status(c.s, odelet_solve(c.s, 0, &y, x1, &y, NULL), ODELET_STOPPED);
    assert_close(odelet_x(c.s), 1, 1e-15, 0);
    odelet_free(c.s);
}
END_TEST

static void limit_work(odelet_solver *s)
{
    assert_ok(s, odelet_set_work_limit(s, 1));
}

START_TEST(a_work_limit_from_a_callback_holds_at_once)
{
    context c = {.meddle = limit_work};
    double y = 0;
    prepare(&c);
    assert_status(c.s, odelet_solve(c.s, 0, &y, x1, &y, NULL), ODELET_WORK_LIMIT);
    assert_close(odelet_x(c.s), PI, 1e-8, 0);
    odelet_free(c.s);
}
END_TEST

static void escape_from_solve(context *c, int at_call)
{
    static odelet_solution *solution;
    static double y;
    c->calls = 0;
    c->at_call = at_call;
    y = 0;
    if (setjmp(c->escape) == 0) {
        odelet_solve(c->s, 0, &y, x1, &y, &solution);
        ck_abort_msg("the run ended before call %d", at_call);
    }
    odelet_solution_free(solution);
}

/* The sanitizers see a write to the freed solution, or a leak. */
START_TEST(after_a_longjmp_the_solver_can_be_used_and_freed)
{
    static context c;
    prepare(&c);
    assert_ok(c.s, odelet_set_y_independent(c.s, _i == 1));
    c.rate = _i == 1 ? 0 : c.rate;
    for (int at_call = 1; at_call < 140; at_call += 7) {
        double y = 0;
        escape_from_solve(&c, at_call);
        try_to_advance(c.s);
        escape_from_solve(&c, at_call + 3);
        if (at_call % 2 == 0)
            assert_ok(c.s, odelet_set_tolerance(c.s, 1e-10, 1e-10));
        assert_ok(c.s, odelet_solve(c.s, 0, &y, x1, &y, NULL));
        assert_close(y, sin(x1), 1e-8, 0);
    }
    escape_from_solve(&c, 100);
    odelet_free(c.s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, a_callback_cannot_disturb_its_own_run, meddlings);
    tcase_add_test(tests, settings_from_a_callback_hold_for_the_next_run);
    tcase_add_test(tests, a_work_limit_from_a_callback_holds_at_once);
    tcase_add_loop_test(tests, after_a_longjmp_the_solver_can_be_used_and_freed, 0, 2);
}
