/* An ensemble gives each member exactly what a run of its own would, at any thread count. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <sched.h>
#include <stdatomic.h>

enum { MEMBERS = 101, SIZE = 2 };
static const double x1 = 6;

typedef struct {
    double rate;    /* from mild to very stiff, so costs are uneven */
    double stop_at; /* by an event */
    double wall;    /* f fails beyond it */
    int wall_result;
} member;

static int member_rhs(double x, const double *y, double *dydx, void *data)
{
    member *m = data;
    rhs_pulled_to_sine(x, y, dydx, &m->rate);
    dydx[1] = (x < 1 ? 1 : 2) * y[0] * y[0];
    return x > m->wall ? m->wall_result : 0;
}

static double member_event(double x, const double *y, void *data)
{
    (void)y;
    return x - ((const member *)data)->stop_at;
}

/* Uses every setting that lives in an array, since each thread needs those too. */
static odelet_solver *member_solver(member *m)
{
    odelet_solver *s = odelet_new(SIZE, member_rhs, m);
    assert_ok(s, odelet_set_component_tolerance(s, 1e-7, (const double[]){1e-8, 1e-10}));
    assert_ok(s, odelet_set_stops(s, 1, (const double[]){1}));
    assert_ok(s, odelet_set_non_negative(s, (const bool[]){false, true}));
    assert_ok(s, odelet_set_band(s, 1, 0));
    assert_ok(s, odelet_set_nodes(s, 11));
    assert_ok(s, odelet_set_max_step(s, 0.7));
    assert_ok(s, odelet_add_event(s, member_event, ODELET_RISING, NULL));
    return s;
}

typedef struct {
    member members[MEMBERS];
    void *data[MEMBERS];
    double y0[MEMBERS * SIZE], y1[MEMBERS * SIZE], x_end[MEMBERS];
    odelet_status status[MEMBERS];
} sweep;

/* Every tenth member is stopped by its event; none fails. */
static void prepare(sweep *w)
{
    for (size_t m = 0; m < MEMBERS; m++) {
        w->members[m] = (member){pow(10, (double)(m % 7)), m % 10 == 0 ? 2.5 : 9, INFINITY, 0};
        w->data[m] = &w->members[m];
        w->y0[m * SIZE] = 0.01 * (double)m;
        w->y0[m * SIZE + 1] = 1;
    }
}

static void assert_as_if_alone(sweep *w, size_t m)
{
    describe_case("member %zu", m);
    double y[SIZE];
    odelet_solver *s = member_solver(&w->members[m]);
    assert_status(s, odelet_solve(s, 0, &w->y0[m * SIZE], x1, y, NULL), w->status[m]);
    assert_same(w->x_end[m], odelet_x(s));
    for (size_t i = 0; i < SIZE; i++)
        assert_same(w->y1[m * SIZE + i], y[i]);
    odelet_free(s);
}

static void assert_sweep(sweep *w, size_t threads, odelet_status expected)
{
    odelet_solver *s = member_solver(NULL);
    assert_status(s,
                  odelet_solve_ensemble(s, MEMBERS, w->data, 0, w->y0, x1, w->y1, w->x_end,
                                        w->status, threads),
                  expected);
    odelet_free(s);
    for (size_t m = 0; m < MEMBERS; m++)
        assert_as_if_alone(w, m);
}

static const size_t thread_counts[] = {0, 1, 2, 3, 8, MEMBERS + 20};

START_TEST(members_match_serial_runs)
{
    sweep w;
    prepare(&w);
    assert_sweep(&w, thread_counts[_i], ODELET_OK);
    assert_status(NULL, w.status[10], ODELET_STOPPED);
    assert_ok(NULL, w.status[11]);
}
END_TEST

START_TEST(the_first_failure_is_returned_and_spoils_no_other_member)
{
    sweep w;
    prepare(&w);
    w.members[41].wall = 5;
    w.members[41].wall_result = 1;
    w.members[42].wall = 0.1;
    w.members[42].wall_result = -1;
    assert_sweep(&w, thread_counts[_i], ODELET_NOT_FINITE);
    assert_status(NULL, w.status[42], ODELET_CALLBACK_FAILED);
    assert_ok(NULL, w.status[43]);
}
END_TEST

START_TEST(a_bad_start_fails_only_its_own_member)
{
    double y1[3];
    odelet_status status[3];
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_status(
        s,
        odelet_solve_ensemble(s, 3, NULL, 0, (const double[]){1, NAN, 2}, 1, y1, NULL, status, 2),
        ODELET_BAD_ARGUMENT);
    ck_assert_str_ne(odelet_message(s), "");
    assert_status(NULL, status[1], ODELET_BAD_ARGUMENT);
    assert_close(y1[0], exp(1), 1e-8, 0);
    assert_close(y1[2], 2 * exp(1), 1e-8, 0);
    odelet_free(s);
}
END_TEST

START_TEST(an_ensemble_may_be_empty)
{
    double y = 7;
    odelet_solver *s = odelet_new(1, rhs_growth, NULL);
    assert_ok(s, odelet_solve_ensemble(s, 0, NULL, 0, &y, 1, &y, NULL, NULL, 0));
    assert_same(y, 7);
    odelet_free(s);
}
END_TEST

/* Waits until a second thread has called it too, so a serial ensemble would never finish. */
static int rendezvous(double x, const double *y, double *dydx, void *data)
{
    static _Thread_local bool arrived;
    atomic_int *arrivals = data;
    if (!arrived)
        ++*arrivals;
    arrived = true;
    while (*arrivals < 2)
        sched_yield();
    return rhs_growth(x, y, dydx, NULL);
}

START_TEST(members_run_side_by_side_with_the_solvers_data_by_default)
{
    atomic_int arrivals = 0;
    const double y0[MEMBERS] = {1};
    double y1[MEMBERS];
    odelet_solver *s = odelet_new(1, rendezvous, &arrivals);
    assert_ok(s, odelet_solve_ensemble(s, MEMBERS, NULL, 0, y0, 1, y1, NULL, NULL, 2));
    assert_same(arrivals, 2);
    assert_close(y1[0], exp(1), 1e-8, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, members_match_serial_runs, thread_counts);
    add_for_each_row(tests, the_first_failure_is_returned_and_spoils_no_other_member,
                     thread_counts);
    tcase_add_test(tests, a_bad_start_fails_only_its_own_member);
    tcase_add_test(tests, an_ensemble_may_be_empty);
    tcase_add_test(tests, members_run_side_by_side_with_the_solvers_data_by_default);
}
