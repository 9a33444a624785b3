/* An integral that is paused, by its progress callback or its work limit, goes on to the bits that
 * it would have reached without that. */
#include "probe.h"

INTEGRAND(cosine, cos(x))
INTEGRAND(inverse_root, 1 / sqrt(x))
INTEGRAND(bell, exp(-(x *x)))
INTEGRAND(sinc, sin(x) / x)
INTEGRAND(cusp, 1 / sqrt(fabs(x - 0.5)))
INTEGRAND(cancelling, sin(40 * PI * x) + 1e-4)
INTEGRAND(spike, exp(-1e8 * (x - 0.3) * (x - 0.3)))

static const integral_problem problems[] = {
    INTEGRAL(cosine, 0, 1, 0.8414709848078965067),
    INTEGRAL(inverse_root, 0, 1, 2),
    INTEGRAL(bell, -INFINITY, INFINITY, ROOT_PI),
    INTEGRAL(sinc, 0, INFINITY, PI / 2),
    INTEGRAL(cusp, 0, 1, 2.8284271247461900976),
    INTEGRAL(cancelling, 0, 1, 1e-4),      /* takes a second pass */
    INTEGRAL(spike, 0, 1, ROOT_PI * 1e-4), /* takes a search */
};

enum { MOST_PAUSES = 5000 };
static int reports, period;

static odelet_action pause_often(double x, void *data)
{
    (void)x, (void)data;
    return ++reports % period == 0 ? ODELET_STOP : ODELET_CONTINUE;
}

typedef struct {
    int period;    /* of the progress callback, or 0 */
    uint64_t more; /* evaluations that each call may spend, or 0 */
} interruption;

static const interruption interruptions[] = {{1, 0}, {5, 0}, {0, 100}, {0, 17}, {3, 100}};

/* Returns the number of pauses. */
static int tabulate(probe p, interruption how, int count, const double *x, double *y)
{
    const double zero = 0;
    uint64_t limit = how.more;
    int pauses = 0;
    odelet_solver *s = probe_solver(&p);
    period = how.period;
    assert_ok(s, odelet_set_progress(s, period > 0 ? pause_often : NULL));
    assert_ok(s, odelet_set_work_limit(s, limit));
    assert_ok(s, odelet_start(s, p.problem.a, &zero, p.problem.b));
    for (int k = 0; k < count; k++) {
        odelet_status status;
        while ((status = odelet_advance(s, x[k], &y[k])) != ODELET_OK) {
            assert_at_most(++pauses, MOST_PAUSES);
            if (status != ODELET_CANCELLED) {
                assert_status(s, status, ODELET_WORK_LIMIT);
                assert_ok(s, odelet_set_work_limit(s, limit += how.more));
            }
        }
    }
    odelet_free(s);
    return pauses;
}

START_TEST(pauses_change_no_bit)
{
    const probe p = {.problem = problems[_i], .rtol = 1e-9};
    const double x[] = {0.9, 0.95, p.problem.b};
    for (int count = 1; count <= 3; count += 2) {
        double plain[3], paused[3];
        tabulate(p, (interruption){0}, count, x + 3 - count, plain);
        assert_close(plain[count - 1], p.problem.exact, p.rtol, 0);
        for (int k = 0; k < COUNT(interruptions); k++) {
            describe_case("%s, %d points, interruption %d", p.problem.name, count, k);
            assert_at_least(tabulate(p, interruptions[k], count, x + 3 - count, paused), 1);
            assert_same(paused[count - 1], plain[count - 1]);
            for (int j = 0; j < count; j++) /* a work limit gives points from an earlier pass */
                assert_close(paused[j], plain[j], 0, interruptions[k].more > 0 ? 1e-9 : 0);
        }
    }
}
END_TEST

START_TEST(a_pause_hands_back_a_point_of_the_running_integral)
{
    probe p = {.problem = problems[0], .rtol = 1e-9};
    double y = 0;
    odelet_solver *s = probe_solver(&p);
    period = 5;
    assert_ok(s, odelet_set_progress(s, pause_often));
    assert_ok(s, odelet_start(s, 0, &y, 1));
    for (int calls = 0; odelet_x(s) < 0.9; calls++) {
        assert_at_most(calls, 4);
        odelet_advance(s, 0.9, &y);
        assert_close(y, sin(odelet_x(s)), 1e-9, 0);
    }
    odelet_free(s);
}
END_TEST

START_TEST(points_before_the_work_limit_are_given)
{
    probe p = {.problem = INTEGRAL(cosine, 0, 1e4, NAN), .rtol = 1e-9};
    double y = 0;
    odelet_solver *s = probe_solver(&p);
    assert_ok(s, odelet_set_work_limit(s, 1000));
    assert_ok(s, odelet_start(s, 0, &y, 1e4));
    assert_ok(s, odelet_advance(s, 2, &y));
    assert_close(y, sin(2), 1e-8, 0);
    assert_status(s, odelet_advance(s, 5000, &y), ODELET_WORK_LIMIT);
    assert_close(y, sin(odelet_x(s)), 0, 1e-8);
    odelet_free(s);
}
END_TEST

static double at_a_half(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0] - 0.5;
}

static odelet_action drain(double x, double *y, void *data)
{
    (void)x, (void)data;
    y[0] -= 0.5;
    return ODELET_CONTINUE;
}

START_TEST(a_work_limit_changes_no_bit_with_events_either)
{
    double y[2] = {0, 0};
    for (int limited = 0; limited <= 1; limited++) {
        probe p = {.problem = INTEGRAL(inverse_root, 0, 1.1, NAN), .rtol = 1e-9};
        uint64_t limit = 0;
        odelet_solver *s = probe_solver(&p);
        assert_ok(s, odelet_add_event(s, at_a_half, ODELET_RISING, drain));
        assert_ok(s, odelet_start(s, 0, &y[limited], 1.1));
        do
            assert_ok(s, odelet_set_work_limit(s, limit += limited ? 100 : 0));
        while (odelet_advance(s, 1.1, &y[limited]) == ODELET_WORK_LIMIT && limit < BOUNDED_WORK);
        odelet_free(s);
    }
    assert_close(y[0], 2 * sqrt(1.1) - 2, 1e-9, 0);
    assert_same(y[1], y[0]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_work_limit_changes_no_bit_with_events_either);
    add_for_each_row(tests, pauses_change_no_bit, problems);
    tcase_add_test(tests, a_pause_hands_back_a_point_of_the_running_integral);
    tcase_add_test(tests, points_before_the_work_limit_are_given);
}
