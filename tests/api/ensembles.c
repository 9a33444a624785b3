/* An ensemble gives each member exactly what a run of its own would, at any thread count. */
#define _GNU_SOURCE
#include "support.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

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
    assert_message_has_text(s, "member 1: bad argument: component 0 of y0");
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

START_TEST(afterward_the_solver_describes_no_earlier_run)
{
    double y[] = {1, 2};
    double rate = 0;
    odelet_solver *s = odelet_new(1, rhs_pulled_to_sine, &rate);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_ok(s, odelet_solve(s, 0, y, 5, y, NULL));
    assert_ok(s, odelet_solve_ensemble(s, 2, NULL, 0, y, 1, y, NULL, NULL, 2));
    ck_assert(isnan(odelet_x(s)) && isnan(odelet_error_estimate(s, 0)));
    assert_status(s, odelet_eval_step(s, 5, y, NULL), ODELET_OUT_OF_RANGE);
    assert_status(s, odelet_advance(s, 5, y), ODELET_BAD_ARGUMENT);
    odelet_free(s);
}
END_TEST

enum { WIDE = 80, WIDE_MEMBERS = 4 };

/* Every component feels all the others, so the factors are dense. All tend to sin x. */
static int crowd(double x, const double *y, double *dydx, void *data)
{
    double mean = 0;
    for (int i = 0; i < WIDE; i++)
        mean += y[i] / WIDE;
    for (int i = 0; i < WIDE; i++)
        dydx[i] = cos(x) - *(const double *)data * (y[i] + mean - 2 * sin(x));
    return 0;
}

static void assert_wide_members_are_right(odelet_rhs f)
{
    double rate = 1e5, y0[WIDE_MEMBERS * WIDE], y1[WIDE_MEMBERS * WIDE], alone[WIDE];
    for (int k = 0; k < WIDE_MEMBERS * WIDE; k++)
        y0[k] = 1e-3 * k;
    odelet_solver *s = solver_for(WIDE, f, &rate, ODELET_AUTO, 1e-8, 1e-8);
    assert_ok(s, odelet_solve_ensemble(s, WIDE_MEMBERS, NULL, 0, y0, 2, y1, NULL, NULL, 2));
    assert_at_least(odelet_count(s, ODELET_FACTORISATIONS), WIDE_MEMBERS);
    for (size_t m = 0; m < WIDE_MEMBERS; m++) {
        assert_ok(s, odelet_solve(s, 0, y0 + m * WIDE, 2, alone, NULL));
        for (size_t i = 0; i < WIDE; i++) {
            assert_close(y1[m * WIDE + i], sin(2), 1e-7, 0);
            assert_same(y1[m * WIDE + i], alone[i]);
        }
    }
    odelet_free(s);
}

START_TEST(members_go_through_lapack_side_by_side)
{
    assert_wide_members_are_right(crowd);
}
END_TEST

#if defined(__GLIBC__)
/* Needs a megabyte of stack, and waits until a second thread has called it. */
static int deep_crowd(double x, const double *y, double *dydx, void *data)
{
    static atomic_int arrivals;
    volatile char deep[1 << 20];
    for (size_t k = sizeof deep; k > 0; k -= 4096)
        deep[k - 1] = 1;
    rendezvous(x, y, dydx, &arrivals);
    return crowd(x, y, dydx, data);
}

START_TEST(workers_have_room_where_threads_get_small_stacks)
{
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, (size_t)128 << 10);
    ck_assert(pthread_setattr_default_np(&small) == 0);
    pthread_attr_destroy(&small);
    assert_wide_members_are_right(deep_crowd);
}
END_TEST

/* Gives way, so that any other worker gets a member. */
static int on_one_thread(double x, const double *y, double *dydx, void *caller)
{
    sched_yield();
    return pthread_equal(pthread_self(), *(pthread_t *)caller) ? rhs_growth(x, y, dydx, NULL) : -1;
}

START_TEST(a_caller_pinned_to_one_core_gets_no_more_threads)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ck_assert(sched_setaffinity(0, sizeof one, &one) == 0);
    pthread_t caller = pthread_self();
    double y[MEMBERS] = {1};
    odelet_solver *s = odelet_new(1, on_one_thread, &caller);
    assert_ok(s, odelet_solve_ensemble(s, MEMBERS, NULL, 0, y, 1, y, NULL, NULL, 0));
    odelet_free(s);
}
END_TEST
#endif

static odelet_status solve_own_member(odelet_solver *own, size_t m, void *data)
{
    sweep *w = data;
    odelet_set_data(own, w->data[m]);
    w->status[m] = odelet_solve(own, 0, w->y0 + m * SIZE, x1, w->y1 + m * SIZE, NULL);
    return w->status[m];
}

START_TEST(copies_of_a_solver_have_all_its_settings)
{
    static sweep plain, copied;
    prepare(&plain);
    prepare(&copied);
    plain.members[37].wall = copied.members[37].wall = 2;
    plain.members[37].wall_result = copied.members[37].wall_result = -1;
    odelet_solver *s = member_solver(NULL);
    assert_ok(s, odelet_set_sparsity(s, (const size_t[]){0, 1, 2}, (const size_t[]){0, 0}));
    odelet_solve_ensemble(s, MEMBERS, plain.data, 0, plain.y0, x1, plain.y1, NULL, plain.status, 1);
    const uint64_t evaluations = odelet_count(s, ODELET_EVALUATIONS);
    assert_status(s, odelet_run_ensemble(s, MEMBERS, solve_own_member, &copied, thread_counts[_i]),
                  ODELET_CALLBACK_FAILED);
    ck_assert(strstr(odelet_message(s), "member 37: "));
    assert_same(odelet_count(s, ODELET_EVALUATIONS), evaluations);
    ck_assert_mem_eq(copied.y1, plain.y1, sizeof plain.y1);
    ck_assert_mem_eq(copied.status, plain.status, sizeof plain.status);
    odelet_free(s);
}
END_TEST

static odelet_status check_decay(odelet_solver *own, size_t m, void *data)
{
    (void)data;
    const double k = 0.1 * (double)m;
    double y = NAN, by_k = NAN;
    odelet_set_constant(own, "k", k);
    odelet_initial_values(own, NULL, &y);
    odelet_solve(own, 1, &y, 2, &y, NULL);
    odelet_sensitivities(own, &by_k);
    return fabs(y - 3 * exp(-k)) < 1e-8 && fabs(by_k + y) < 1e-8 ? ODELET_OK : ODELET_OUT_OF_RANGE;
}

START_TEST(members_of_a_model_set_their_own_constants)
{
    static const char text[] = "y' = -k*y; k = 1; y(1) = 1";
    const odelet_text texts[] = {{ODELET_TEXT_STATEMENTS, NULL, text, sizeof text - 1},
                                 {ODELET_TEXT_PARAMETERS, NULL, "k", 1}};
    odelet_model *model = NULL;
    assert_ok(NULL, odelet_model_read(2, texts, false, &model, NULL, 0));
    odelet_solver *s = odelet_new_from_model(model);
    assert_status(s, odelet_run_ensemble(s, 20, check_decay, NULL, 3), ODELET_OUT_OF_RANGE);
    assert_ok(s, odelet_set_constant(s, "y()", 3));
    assert_ok(s, odelet_run_ensemble(s, 20, check_decay, NULL, 3));
    assert_status(s, odelet_run_ensemble(s, 20, NULL, NULL, 3), ODELET_BAD_ARGUMENT);
    odelet_free(s);
    odelet_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, copies_of_a_solver_have_all_its_settings, thread_counts);
    tcase_add_test(tests, members_of_a_model_set_their_own_constants);
    add_for_each_row(tests, members_match_serial_runs, thread_counts);
    add_for_each_row(tests, the_first_failure_is_returned_and_spoils_no_other_member,
                     thread_counts);
    tcase_add_test(tests, a_bad_start_fails_only_its_own_member);
    tcase_add_test(tests, an_ensemble_may_be_empty);
    tcase_add_test(tests, members_run_side_by_side_with_the_solvers_data_by_default);
    tcase_add_test(tests, afterward_the_solver_describes_no_earlier_run);
    tcase_add_test(tests, members_go_through_lapack_side_by_side);
#if defined(__GLIBC__)
    tcase_add_test(tests, workers_have_room_where_threads_get_small_stacks);
    tcase_add_test(tests, a_caller_pinned_to_one_core_gets_no_more_threads);
#endif
}
