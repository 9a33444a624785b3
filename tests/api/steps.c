/* odelet_step makes the elements that odelet_solve makes, and odelet_eval_step reads them. */
#include "support.h"

enum { MOST_STEPS = 100000, MOST_SIZE = 32 };

/* Steps from x0 to x1 beside the stored solution, and returns the number of steps. */
static int assert_steps_match(odelet_solver *s, size_t n, double x0, const double *y0, double x1)
{
    double solved[MOST_SIZE], y[MOST_SIZE], a[2][MOST_SIZE], b[2][MOST_SIZE];
    odelet_solution *solution = NULL;
    assert_ok(s, odelet_solve(s, x0, y0, x1, solved, &solution));
    const uint64_t elements = odelet_count(s, ODELET_ELEMENTS);
    int steps = 0;
    assert_ok(s, odelet_start(s, x0, y0, x1));
    assert_status(s, odelet_eval_step(s, x0, y, NULL), ODELET_OUT_OF_RANGE);
    for (; odelet_x(s) != x1; steps++) {
        const double from = odelet_x(s);
        assert_at_most(steps, MOST_STEPS);
        assert_ok(s, odelet_step(s, y));
        const double to = odelet_x(s), inside = 0.3 * from + 0.7 * to;
        assert_ok(s, odelet_eval_step(s, from, NULL, NULL));
        assert_ok(s, odelet_eval_step(s, to, a[0], NULL));
        for (size_t i = 0; i < n; i++)
            assert_same(a[0][i], y[i]);
        if (!(fmin(from, to) < inside && inside < fmax(from, to)))
            continue;
        assert_ok(s, odelet_eval_step(s, inside, a[0], a[1]));
        assert_ok(s, odelet_eval(solution, inside, b[0], b[1]));
        for (size_t i = 0; i < 2 * n; i++)
            assert_same(a[i / n][i % n], b[i / n][i % n]);
        assert_status(s, odelet_eval_step(s, to + (to - inside), y, NULL), ODELET_OUT_OF_RANGE);
    }
    ck_assert_mem_eq(y, solved, n * sizeof *y);
    assert_same(odelet_count(s, ODELET_ELEMENTS), elements);
    assert_status(s, odelet_step(s, y), ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, "reached its end");
    odelet_solution_free(solution);
    return steps;
}

START_TEST(steps_give_the_bits_of_a_solve)
{
    const ivp *p = &ivp_corpus[_i];
    odelet_solver *s = corpus_solver(p, _i % 2 == 0, ODELET_AUTO, 1e-7);
    const int steps = assert_steps_match(s, p->n, p->x0, p->y0, p->x1);
    assert_same(steps, odelet_count(s, ODELET_ELEMENTS));
    odelet_free(s);
}
END_TEST

static odelet_action bounce(double x, double *y, void *data)
{
    (void)x, (void)data;
    y[1] = -0.9 * y[1];
    return ODELET_CONTINUE;
}

START_TEST(steps_end_at_events_in_either_direction)
{
    odelet_solver *s = solver_for(2, rhs_oscillator, NULL, _i, 1e-9, 1e-9);
    assert_ok(s, odelet_add_event(s, event_first_component, ODELET_EITHER, bounce));
    assert_steps_match(s, 2, 0, (const double[]){1, 0}, 20);
    assert_same(odelet_count(s, ODELET_EVENT_HITS), 6);
    assert_steps_match(s, 2, 0, (const double[]){1, 0}, -20);
    odelet_free(s);
}
END_TEST

START_TEST(a_step_reports_a_stop_and_the_next_goes_on)
{
    double y[] = {1, 0};
    odelet_solver *s = odelet_new(2, rhs_oscillator, NULL);
    assert_ok(s, odelet_add_event(s, event_first_component, ODELET_EITHER, NULL));
    assert_ok(s, odelet_start(s, 0, y, INFINITY));
    for (int root = 0; root < 3; root++) {
        odelet_status status = ODELET_OK;
        for (int steps = 0; status == ODELET_OK && steps < MOST_STEPS; steps++)
            status = odelet_step(s, y);
        assert_status(s, status, ODELET_STOPPED);
        assert_close(odelet_x(s), (root + 0.5) * PI, 1e-9, 0);
        assert_ok(s, odelet_eval_step(s, odelet_x(s) - 1e-3, y, NULL));
        assert_close(y[0], cos(odelet_x(s) - 1e-3), 0, 1e-9);
    }
    odelet_free(s);
}
END_TEST

static int singular_and_cancelling(double x, const double *y, double *dydx, void *data)
{
    (void)y, (void)data;
    dydx[0] = exp(-x) * (x - 0.499) / sqrt(x);
    return 0;
}

START_TEST(an_integral_steps_through_its_last_pass)
{
    const double zero = 0;
    odelet_solver *s = solver_for(1, singular_and_cancelling, NULL, ODELET_AUTO, 1e-9, 0);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_steps_match(s, 1, 0, &zero, 50);
    assert_steps_match(s, 1, 0, &zero, INFINITY);
    assert_steps_match(s, 1, INFINITY, &zero, 0);
    odelet_free(s);
}
END_TEST

static int fast_decay(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)data;
    dydx[0] = 1e9 * (1 - y[0]);
    return 0;
}

/* The first elements are shorter than the spacing of x. */
START_TEST(every_step_moves_x)
{
    const double zero = 0, x0 = 1.7e9;
    odelet_solver *s = odelet_new(1, fast_decay, NULL);
    const int steps = assert_steps_match(s, 1, x0, &zero, x0 + 1);
    assert_at_most(steps, odelet_count(s, ODELET_ELEMENTS) - 5);
    odelet_free(s);
}
END_TEST

START_TEST(a_step_after_an_advance_finishes_that_element)
{
    double y = 1;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_ok(s, odelet_start(s, 0, &y, 10));
    assert_ok(s, odelet_advance(s, 1.2345, &y));
    const uint64_t evaluations = odelet_count(s, ODELET_EVALUATIONS);
    assert_ok(s, odelet_step(s, &y));
    assert_same(odelet_count(s, ODELET_EVALUATIONS), evaluations);
    assert_at_least(odelet_x(s), 1.2346);
    assert_close(y, exp(odelet_x(s)), 1e-9, 0);
    odelet_free(s);
}
END_TEST

START_TEST(steps_need_a_run_and_an_array)
{
    double y = 1;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_status(NULL, odelet_step(NULL, &y), ODELET_BAD_ARGUMENT);
    assert_status(NULL, odelet_eval_step(NULL, 0, &y, NULL), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_step(s, &y), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_eval_step(s, 0, &y, NULL), ODELET_OUT_OF_RANGE);
    assert_ok(s, odelet_start(s, 3, &y, 3));
    assert_status(s, odelet_step(s, NULL), ODELET_BAD_ARGUMENT);
    assert_status(s, odelet_eval_step(s, NAN, &y, NULL), ODELET_BAD_ARGUMENT);
    y = 0;
    assert_ok(s, odelet_step(s, &y)); /* an empty range takes one */
    assert_same(y, 1);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, steps_give_the_bits_of_a_solve, 0, (int)ivp_corpus_size);
    add_for_each_method(tests, steps_end_at_events_in_either_direction);
    tcase_add_test(tests, a_step_reports_a_stop_and_the_next_goes_on);
    tcase_add_test(tests, an_integral_steps_through_its_last_pass);
    tcase_add_test(tests, every_step_moves_x);
    tcase_add_test(tests, a_step_after_an_advance_finishes_that_element);
    tcase_add_test(tests, steps_need_a_run_and_an_array);
}
