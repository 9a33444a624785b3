/* Progress reports, and runs that go on after being cancelled or running out of work. */
#include "support.h"

static const double start[] = {0, 1}, x1 = 50, tolerance = 1e-10;

typedef struct {
    int reports;
    bool cancels;
    double latest;
} watcher;

static odelet_action watch(double x, void *data)
{
    watcher *w = data;
    assert_between(x, nextafter(w->latest, x1), x1);
    w->latest = x;
    w->reports++;
    return w->cancels && x < x1 ? ODELET_STOP : ODELET_CONTINUE;
}

static odelet_solver *watched(watcher *w, int method)
{
    odelet_solver *s = solver_for(2, rhs_oscillator, w, method, tolerance, tolerance);
    assert_ok(s, odelet_set_progress(s, watch));
    return s;
}

static void assert_on_course(const odelet_solver *s, const double *y)
{
    assert_close(y[0], sin(odelet_x(s)), 10 * tolerance, 10 * tolerance);
}

START_TEST(progress_is_reported_after_every_element)
{
    watcher w = {0};
    double y[2];
    odelet_solver *s = watched(&w, _i);
    assert_ok(s, odelet_solve(s, 0, start, x1, y, NULL));
    assert_same(w.reports, odelet_count(s, ODELET_ELEMENTS));
    assert_same(w.latest, x1);

    w.reports = 0;
    assert_ok(s, odelet_set_progress(s, NULL));
    assert_ok(s, odelet_solve(s, 0, start, x1, y, NULL));
    assert_same(w.reports, 0);
    odelet_free(s);
}
END_TEST

START_TEST(a_cancelled_run_resumes_as_if_never_interrupted)
{
    watcher w = {0};
    double uninterrupted[2], y[2];
    odelet_solver *s = watched(&w, _i);
    assert_ok(s, odelet_solve(s, 0, start, x1, uninterrupted, NULL));
    const int elements = w.reports;

    w = (watcher){.cancels = true};
    odelet_status status = odelet_solve(s, 0, start, x1, y, NULL);
    for (int cancellations = 1; cancellations < elements; cancellations++) {
        assert_status(s, status, ODELET_CANCELLED);
        assert_same(odelet_x(s), w.latest);
        assert_on_course(s, y);
        status = odelet_advance(s, x1, y);
    }
    assert_ok(s, status);
    assert_same(y[0], uninterrupted[0]);
    odelet_free(s);
}
END_TEST

START_TEST(a_raised_work_limit_lets_the_run_go_on)
{
    const uint64_t limit = 500, one_element = 500;
    double y[2];
    odelet_solver *s = solver_for(2, rhs_oscillator, NULL, _i, tolerance, tolerance);
    assert_ok(s, odelet_set_work_limit(s, limit));
    assert_ok(s, odelet_start(s, 0, start, x1));
    for (int attempt = 0; attempt < 3; attempt++) {
        assert_status(s, odelet_advance(s, x1, y), ODELET_WORK_LIMIT);
        assert_at_most(odelet_count(s, ODELET_EVALUATIONS), limit + one_element);
        assert_message_has_text(s, "odelet_set_work_limit");
        assert_on_course(s, y);
    }
    assert_ok(s, odelet_set_work_limit(s, 0));
    assert_ok(s, odelet_advance(s, x1, y));
    assert_same(odelet_x(s), x1);
    assert_on_course(s, y);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, progress_is_reported_after_every_element);
    add_for_each_method(tests, a_cancelled_run_resumes_as_if_never_interrupted);
    add_for_each_method(tests, a_raised_work_limit_lets_the_run_go_on);
}
