/* Memory: every allocation may fail, nothing leaks, and a step allocates nothing. */
#include "support.h"
#include "watched_heap.h"

#include <stdatomic.h>

/* ---- Jobs. Each may be repeated on one solver, and checks its answer if it succeeds. ---- */

enum { MOST_COMPONENTS = 4000, MEMBERS = 6 };

/* n copies of a problem whose solution is sin x. */
typedef struct {
    size_t n;
    double rate;
} sines;

static int sines_rhs(double x, const double *y, double *dydx, void *data)
{
    const sines *problem = data;
    const double sine = sin(x), cosine = cos(x);
    for (size_t i = 0; i < problem->n; i++)
        dydx[i] = cosine - problem->rate * (y[i] - sine);
    return 0;
}

static const double zeros[MOST_COMPONENTS];
static double answers[MOST_COMPONENTS];

static odelet_status checked(odelet_status status, const double *value, double expected)
{
    if (status == ODELET_OK)
        assert_close(*value, expected, 1e-8, 1e-8);
    return status;
}

static odelet_status store(odelet_solver *s, double x0, double x1, double expected)
{
    odelet_solution *solution = NULL;
    const odelet_status status = odelet_solve(s, x0, zeros, x1, answers, &solution);
    if (status == ODELET_OK)
        assert_ok(NULL, odelet_eval(solution, x1, answers, NULL));
    odelet_solution_free(solution);
    return checked(status, answers, expected);
}

static odelet_status stored_run(odelet_solver *s)
{
    return store(s, 0, 10, sin(10));
}

static odelet_status long_stored_run(odelet_solver *s)
{
    return store(s, 0, 1000, sin(1000));
}

static odelet_status banded_run(odelet_solver *s)
{
    const odelet_status status = odelet_set_band(s, 2, 1);
    return status == ODELET_OK ? stored_run(s) : status;
}

static odelet_status run_with_pattern(odelet_solver *s)
{
    const odelet_status status =
        odelet_set_sparsity(s, (const size_t[]){0, 1, 2}, (const size_t[]){0, 1});
    return status == ODELET_OK ? stored_run(s) : status;
}

static odelet_status run_with_sensitivities(odelet_solver *s)
{
    static double unused;
    odelet_status status = odelet_set_parameters(s, 1, &unused, (const double[]){1});
    if (status == ODELET_OK)
        status = odelet_set_start_sensitivities(s, 1, (const size_t[]){0});
    return status == ODELET_OK ? stored_run(s) : status;
}

static odelet_status run_with_array_settings(odelet_solver *s)
{
    odelet_status status = odelet_set_component_tolerance(s, 1e-9, (const double[]){1e-9, 1e-10});
    if (status == ODELET_OK)
        status = odelet_set_stops(s, 3, (const double[]){3, 1, 2});
    if (status == ODELET_OK)
        status = odelet_set_non_negative(s, (const bool[]){true, false});
    if (status == ODELET_OK)
        status = odelet_set_nodes(s, ODELET_MAX_NODES);
    return status == ODELET_OK ? store(s, 0, 3.1, sin(3.1)) : status;
}

static odelet_action snap_to_zero(double x, double *y, void *data)
{
    (void)x, (void)data;
    y[0] = 0;
    return ODELET_CONTINUE;
}

static odelet_status add_events(odelet_solver *s, int count)
{
    odelet_status status = ODELET_OK;
    for (int i = 0; i < count && status == ODELET_OK; i++)
        status = odelet_add_event(s, event_first_component, ODELET_EITHER, snap_to_zero);
    return status;
}

static odelet_status run_with_events(odelet_solver *s)
{
    const odelet_status status = add_events(s, 10);
    return status == ODELET_OK ? stored_run(s) : status;
}

static odelet_status ensemble_run(odelet_solver *s)
{
    odelet_status status = odelet_set_stops(s, 1, (const double[]){1});
    if (status == ODELET_OK)
        status = add_events(s, 1);
    if (status == ODELET_OK)
        status = odelet_solve_ensemble(s, MEMBERS, NULL, 0, zeros, 10, answers, NULL, NULL, 3);
    for (int m = 0; m < MEMBERS; m++)
        checked(status, &answers[m], sin(10));
    return status;
}

static odelet_status solve_sines(odelet_solver *own, size_t m, void *data)
{
    (void)data;
    return odelet_solve(own, 0, zeros, 10, &answers[m], NULL);
}

static odelet_status ensemble_of_copies(odelet_solver *s)
{
    odelet_status status = odelet_set_stops(s, 1, (const double[]){1});
    if (status == ODELET_OK)
        status = add_events(s, 1);
    if (status == ODELET_OK)
        status = odelet_run_ensemble(s, MEMBERS, solve_sines, NULL, 1);
    return checked(status, &answers[MEMBERS - 1], sin(10));
}

static double gamma_half_integrand(double x, void *data)
{
    (void)data;
    return exp(-fabs(x)) / sqrt(fabs(x));
}

static int gamma_half_rhs(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    dydx[0] = gamma_half_integrand(x, data);
    return 0;
}

static odelet_status stored_integrals(odelet_solver *s)
{
    odelet_status status = odelet_set_y_independent(s, true);
    if (status == ODELET_OK)
        status = odelet_set_stops(s, 1, zeros);
    if (status == ODELET_OK)
        status = store(s, -1, 0, sqrt(PI) * erf(1));
    return status == ODELET_OK ? store(s, -INFINITY, INFINITY, 2 * sqrt(PI)) : status;
}

static odelet_status shorthand_integral(odelet_solver *s)
{
    (void)s;
    return checked(
        odelet_integrate(gamma_half_integrand, NULL, 0, INFINITY, 1e-9, 0, answers, NULL), answers,
        sqrt(PI));
}

typedef struct {
    const char *name;
    odelet_status (*run)(odelet_solver *s);
    odelet_rhs f;
    sines problem;
} job;

static const job jobs[] = {
    {"growing solution", long_stored_run, sines_rhs, {1, 1}},
    {"array settings", run_with_array_settings, sines_rhs, {2, 1}},
    {"small Newton", stored_run, sines_rhs, {2, 1e6}},
    {"large Newton", stored_run, sines_rhs, {80, 1e6}},
    {"banded Newton", banded_run, sines_rhs, {30, 1e6}},
    {"sieved Newton", stored_run, sines_rhs, {1100, 1e4}},
    {"pattern", run_with_pattern, sines_rhs, {2, 1e6}},
    {"sensitivities", run_with_sensitivities, sines_rhs, {2, 10}},
    {"events", run_with_events, sines_rhs, {1, 1}},
    {"ensemble", ensemble_run, sines_rhs, {1, 1e6}},
    {"ensemble", ensemble_of_copies, sines_rhs, {1, 1e6}},
    {"stored integrals", stored_integrals, gamma_half_rhs, {1, 0}},
    {"shorthand integral", shorthand_integral, gamma_half_rhs, {1, 0}},
};

/* Returns whether the job got as far as the failing request. */
static bool survive_failure(job j, long failing_request)
{
    describe_case("%s, allocation %ld fails", j.name, failing_request);
    const long live_before = heap.live_blocks;
    watch_heap(failing_request);
    odelet_solver *s = odelet_new(j.problem.n, j.f, &j.problem);
    const odelet_status status = s ? j.run(s) : ODELET_NO_MEMORY;
    const bool reached = heap.requests >= failing_request;
    watch_heap(0);
    if (status != ODELET_OK)
        assert_status(s, status, reached ? ODELET_NO_MEMORY : ODELET_OK);
    if (s && reached)
        assert_ok(s, j.run(s));
    odelet_free(s);
    assert_same(heap.live_blocks, live_before);
    return reached;
}

START_TEST(every_allocation_may_fail)
{
    long failing_request = 1;
    while (survive_failure(jobs[_i], failing_request))
        failing_request++;
    assert_at_least(failing_request, 2);
}
END_TEST

/* Leaves in `heap` what a solver's whole life asked for. */
static void stream(sines problem, int method, bool banded, int events, double x1)
{
    watch_heap(0);
    odelet_solver *s = solver_for(problem.n, sines_rhs, &problem, method, 1e-9, 1e-9);
    if (banded)
        assert_ok(s, odelet_set_band(s, 2, 1));
    assert_ok(s, add_events(s, events));
    assert_ok(s, odelet_start(s, 0, zeros, x1));
    for (int i = 1; i <= 10; i++)
        assert_ok(s, odelet_advance(s, grid_point(0, x1, i, 10), answers));
    assert_close(answers[0], sin(x1), 1e-8, 1e-8);
    odelet_free(s);
}

START_TEST(a_longer_run_needs_no_more_memory)
{
    const sines problem = {3, _i == ODELET_FIXED_POINT ? 1 : 1e6};
    for (int events = 0; events <= 1; events++) {
        stream(problem, _i, false, events, 20);
        const long requests = heap.requests;
        const size_t bytes = heap.bytes_requested;
        stream(problem, _i, false, events, 2000);
        assert_same(heap.requests, requests);
        assert_same(heap.bytes_requested, bytes);
    }
}
END_TEST

START_TEST(a_stored_solution_grows_geometrically)
{
    sines problem = {1, 1};
    odelet_solver *s = odelet_new(problem.n, sines_rhs, &problem);
    assert_ok(s, odelet_set_max_step(s, 1e-3));
    watch_heap(0);
    assert_ok(s, stored_run(s));
    assert_between(heap.requests, 1, 100);
    odelet_free(s);
}
END_TEST

/* A dense matrix would multiply the memory by 100. */
START_TEST(memory_is_linear_in_n_without_stiffness_or_with_a_band)
{
    for (int stiff = 0; stiff <= 1; stiff++) {
        const double rate = stiff ? 1e6 : 1;
        stream((sines){MOST_COMPONENTS / 10, rate}, ODELET_AUTO, stiff, 0, 1);
        const size_t bytes = heap.bytes_requested;
        stream((sines){MOST_COMPONENTS, rate}, ODELET_AUTO, stiff, 0, 1);
        assert_at_most(heap.bytes_requested, 11 * bytes);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, every_allocation_may_fail, jobs);
    add_for_each_method(tests, a_longer_run_needs_no_more_memory);
    tcase_add_test(tests, a_stored_solution_grows_geometrically);
    tcase_add_test(tests, memory_is_linear_in_n_without_stiffness_or_with_a_band);
}
