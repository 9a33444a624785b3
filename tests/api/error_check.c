/* The check of an ODE's accumulated error. */
#include "support.h"

#include <families.h>
#include <string.h>

typedef struct {
    int runs, too_small, missed, false_alarms;
} score;

/* The error and the estimate are in tolerances. */
static void record(score *sum, const odelet_solver *s, double error, double estimate)
{
    const bool flagged = odelet_trusted_x(s) != odelet_x(s);
    sum->runs++;
    sum->too_small += 10 * estimate < error;
    sum->missed += error > 1000 && !flagged;
    sum->false_alarms += error < 10 && flagged;
}

static void assert_reliable(score sum)
{
    assert_at_most(sum.too_small, 0.05 * sum.runs);
    assert_same(sum.missed, 0);
    assert_at_most(sum.false_alarms, 0.05 * sum.runs);
}

START_TEST(it_follows_the_true_error_on_the_corpus_and_changes_no_bit)
{
    score sum = {0};
    for (const ivp *p = ivp_corpus; p < ivp_corpus + ivp_corpus_size; p++)
        for (int digits = 4; digits <= 10 && digits + 2 < p->reference_digits; digits++) {
            const double rtol = pow(10, -digits);
            double plain[32], y[32], error = 0, estimate = 0;
            odelet_solver *s = corpus_solver(p, _i, ODELET_AUTO, rtol);
            assert_ok(s, odelet_solve(s, p->x0, p->y0, p->x1, plain, NULL));
            const uint64_t evaluations = odelet_count(s, ODELET_EVALUATIONS);
            ck_assert(isnan(odelet_trusted_x(s)) && isnan(odelet_error_estimate(s, 0)));
            assert_ok(s, odelet_set_error_check(s, true));
            assert_ok(s, odelet_solve(s, p->x0, p->y0, p->x1, y, NULL));
            ck_assert_mem_eq(y, plain, p->n * sizeof *y);
            assert_same(odelet_count(s, ODELET_EVALUATIONS), evaluations);
            for (size_t i = 0; i < p->n; i++) {
                const double tolerance = rtol * (p->atol_scale + fabs(p->reference[i]));
                error = fmax(error, fabs(y[i] - p->reference[i]) / tolerance);
                estimate = fmax(estimate, odelet_error_estimate(s, i) / tolerance);
            }
            record(&sum, s, error, estimate);
            odelet_free(s);
        }
    assert_reliable(sum);
}
END_TEST

/* With a negative rate, sin x repels its neighbours. */
START_TEST(it_flags_unstable_problems_where_they_go_wrong)
{
    score sum = {0};
    random_stream stream = {12};
    for (int k = 0; k < 300; k++) {
        double rate = -random_uniform(&stream, 0.2, 4), y = 0;
        const double x1 = random_uniform(&stream, 2, 30) / -rate;
        const double tolerance = pow(10, random_uniform(&stream, -11, -5));
        odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, _i, tolerance, tolerance);
        assert_ok(s, odelet_set_error_check(s, true));
        assert_ok(s, odelet_solve(s, 0, &y, x1, &y, NULL));
        const double unit = tolerance * (1 + fabs(sin(x1)));
        record(&sum, s, fabs(y - sin(x1)) / unit, odelet_error_estimate(s, 0) / unit);
        assert_between(odelet_trusted_x(s), 0, x1);
        odelet_free(s);
    }
    assert_reliable(sum);
}
END_TEST

static int rebound(double x, const double *y, double *dydx, void *data)
{
    ++*(long *)data;
    dydx[0] = (x - 10) * y[0];
    return 0;
}

START_TEST(while_streaming_the_rows_before_the_loss_of_trust_are_right)
{
    long calls = 0;
    double y = 1, rows[41];
    odelet_solver *s = odelet_new(1, rebound, &calls);
    assert_ok(s, odelet_set_error_check(s, true));
    assert_ok(s, odelet_start(s, 0, &y, 20));
    for (int k = 0; k <= 40; k++)
        assert_ok(s, odelet_advance(s, k / 2.0, &rows[k]));
    assert_between(odelet_trusted_x(s), 10, 19);
    for (int k = 0; k <= 2 * odelet_trusted_x(s); k++)
        assert_close(rows[k], exp(k * k / 8.0 - 5 * k), 1e-6, 1e-9);
    assert_at_most(calls, 2.1 * odelet_count(s, ODELET_EVALUATIONS));
    odelet_free(s);
}
END_TEST

typedef struct {
    double rate;
    int hits;
    long calls_left;
} tank;

static int draining(double x, const double *y, double *dydx, void *data)
{
    (void)x;
    tank *t = data;
    dydx[0] = -t->rate * y[0];
    return --t->calls_left == 0 ? -1 : 0;
}

static double is_half_full(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0] - 0.5;
}

static odelet_action refill(double x, double *y, void *data)
{
    (void)x;
    tank *t = data;
    t->rate = 3 - t->rate;
    t->hits++;
    y[0] = 1;
    return ODELET_CONTINUE;
}

static odelet_solver *checked_tank(tank *t)
{
    odelet_solver *s = odelet_new(1, draining, t);
    assert_ok(s, odelet_add_event(s, is_half_full, ODELET_FALLING, refill));
    assert_ok(s, odelet_set_error_check(s, true));
    return s;
}

START_TEST(a_handler_runs_once_and_may_change_f)
{
    tank t = {.rate = 1};
    double y = 1;
    odelet_solver *s = checked_tank(&t);
    assert_ok(s, odelet_solve(s, 0, &y, 15 * log(2) + 0.25, &y, NULL));
    assert_same(t.hits, 20);
    assert_close(y, exp(-0.25), 1e-8, 0);
    assert_same(odelet_trusted_x(s), odelet_x(s));
    assert_between(odelet_error_estimate(s, 0), 1e-17, 1e-7);
    odelet_free(s);
}
END_TEST

START_TEST(f_may_give_up_in_either_run)
{
    for (long call = 1; call <= 500; call++) {
        tank t = {.rate = 1, .calls_left = call};
        double y = 1;
        odelet_solver *s = checked_tank(&t);
        assert_status(s, odelet_solve(s, 0, &y, 10, &y, NULL), ODELET_CALLBACK_FAILED);
        assert_same(t.calls_left, 0);
        odelet_free(s);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_follows_the_true_error_on_the_corpus_and_changes_no_bit, 0, 2);
    add_for_each_method(tests, it_flags_unstable_problems_where_they_go_wrong);
    tcase_add_test(tests, while_streaming_the_rows_before_the_loss_of_trust_are_right);
    tcase_add_test(tests, a_handler_runs_once_and_may_change_f);
    tcase_add_test(tests, f_may_give_up_in_either_run);
}
