/* Every allocation for a model may fail, and nothing leaks. */
#define _POSIX_C_SOURCE 200809L
#include "../api/watched_heap.h"
#include "loaded.h"

#include <unistd.h>

static const struct {
    odelet_text_kind kind;
    odelet_status status;
    const char *model, *other;
    double y_at_2;
} jobs[] = {
    {ODELET_TEXT_FORMULAS, ODELET_OK, "y' = f(t - 1); f(a) = u(a); u(t) = 3*t^2; y(0) = 0",
     "y, 2*y", 2},
    {ODELET_TEXT_SWEEP, ODELET_OK, "y' = k; k = 1; y(0) = 0.25..0.5", "k = 2..3 by 0.5", 4.25},
    {ODELET_TEXT_REPLACEMENTS, ODELET_OK, "y' = 1e6*(t - y) + 1; y(0) = 5", "y(0) = 0", 2},
    {ODELET_TEXT_UNTIL, ODELET_OK, "y' = 1; y(0) = 0; at 1: y = 3; when y > 3.5: y = 0", "y > 9",
     0.5},
    {ODELET_TEXT_LIST, ODELET_OK, "y' = (t > 1) + (y > 0.5); y(0) = 0", "1..5, 7", 1.5},
    {ODELET_TEXT_CONSTANT, ODELET_OK, "y' = r; r = table(\"ramp.csv\", \"v\"); y(0) = 0", "r(1)",
     3},
    {ODELET_TEXT_INTEGRAND, ODELET_OK, "k = 1", "abs(u - k)", 1},
    {ODELET_TEXT_FILE, ODELET_OK, "y(0) = 1", "", 4},
    {ODELET_TEXT_FORMULAS, ODELET_BAD_ARGUMENT, "y' = a; a = b; b = a; y(0) = 0", "y", 0},
    {ODELET_TEXT_FORMULAS, ODELET_BAD_ARGUMENT, "y' = table(\"bad.csv\"); y(0) = 0", "y", 0},
};

static odelet_status solve(const odelet_model *model, double expected)
{
    odelet_solver *s = odelet_new_from_model(model);
    if (!s)
        return ODELET_NO_MEMORY;
    double y = NAN;
    const odelet_status status = run_to(s, 2, &y);
    if (status == ODELET_NO_MEMORY)
        assert_ok(s, run_to(s, 2, &y));
    assert_close(y, expected, 1e-8, 0);
    odelet_free(s);
    return status;
}

static int lowest_free_descriptor(void)
{
    const int descriptor = dup(STDERR_FILENO);
    close(descriptor);
    return descriptor;
}

/* Returns whether the job got as far as the failing request. */
static bool survive_failure(int job, long failing_request)
{
    describe_case("%s, allocation %ld fails", jobs[job].model, failing_request);
    const odelet_text other = {jobs[job].kind, "other", jobs[job].other, strlen(jobs[job].other)};
    const long live_before = heap.live_blocks;
    const int descriptor = lowest_free_descriptor();
    char message[MESSAGE_ROOM];
    odelet_model *model = NULL;
    watch_heap(failing_request);
    odelet_status status = odelet_model_read(TEXTS(MODEL(jobs[job].model), other), true, &model,
                                             message, sizeof message);
    assert_same(model != NULL, status == ODELET_OK);
    assert_same(strstr(message, "not enough memory") != NULL, status == ODELET_NO_MEMORY);
    if (model)
        status = solve(model, jobs[job].y_at_2);
    odelet_model_free(model);
    const bool reached = heap.requests >= failing_request;
    watch_heap(0);
    if (status != jobs[job].status)
        assert_status(NULL, status, reached ? ODELET_NO_MEMORY : jobs[job].status);
    assert_same(heap.live_blocks, live_before);
    assert_same(lowest_free_descriptor(), descriptor);
    return reached;
}

START_TEST(every_allocation_may_fail)
{
    write_text("ramp.csv", "Title\nt;v\n0;0\n1;2,0\n2;2\n");
    write_text("bad.csv", "0,1\n2,1\n1,1\n");
    write_text("other", "y' = table(\"ramp.csv\")");
    long failing_request = 1;
    while (survive_failure(_i, failing_request))
        failing_request++;
    assert_at_least(failing_request, 10);
}
END_TEST

START_TEST(constants_curves_and_derived_values_need_no_memory)
{
    odelet_solver *s = solver_of("y' = k; k = 1; E = k*y; y(0) = 1..3");
    double y = NAN;
    watch_heap(0);
    assert_ok(s, odelet_set_constant(s, "k", 5));
    assert_ok(s, odelet_set_curve(s, 2));
    assert_ok(s, odelet_initial_values(s, NULL, &y));
    assert_same(derived(s, "E", 0, &y), 15);
    assert_same(heap.requests, 0);
    odelet_free(s);
}
END_TEST

static size_t requests_of_a_run(double x1)
{
    odelet_solver *s = solver_of("y' = mod(t, 1) < 0.5; y(0) = 0; at 1..inf: y = y + 1");
    double y = NAN;
    watch_heap(0);
    assert_ok(s, run_to(s, x1, &y));
    assert_close(y, 1.5 * x1, 1e-9, 0);
    odelet_free(s);
    return (size_t)heap.requests;
}

START_TEST(more_switches_and_resets_need_no_more_allocations)
{
    const size_t few = requests_of_a_run(3);
    assert_same(requests_of_a_run(1000), few);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_directory(tests);
    add_for_each_row(tests, every_allocation_may_fail, jobs);
    tcase_add_test(tests, constants_curves_and_derived_values_need_no_memory);
    tcase_add_test(tests, more_switches_and_resets_need_no_more_allocations);
}
