/* Separate solvers, and one shared solution, on several threads. Check forks for each test, so
 * the library starts cold. Most of the value comes under ThreadSanitizer. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <pthread.h>

enum { THREADS = 4, SAMPLES = ODELET_MAX_NODES + 1 };

typedef struct {
    pthread_barrier_t *gate;
    double (*sample)(int i, const odelet_solution *shared);
    const odelet_solution *shared;
    double samples[SAMPLES];
} worker;

static void *work(void *data)
{
    worker *w = data;
    pthread_barrier_wait(w->gate);
    for (int i = 0; i < SAMPLES; i++)
        w->samples[i] = w->sample(i, w->shared);
    return NULL;
}

/* Sample i must be sin i, and the same to the last bit on every thread and afterwards. */
static void assert_threads_agree(worker model)
{
    pthread_barrier_t gate;
    pthread_t threads[THREADS];
    worker workers[THREADS];
    ck_assert_int_eq(pthread_barrier_init(&gate, NULL, THREADS), 0);
    model.gate = &gate;
    for (int t = 0; t < THREADS; t++) {
        workers[t] = model;
        ck_assert_int_eq(pthread_create(&threads[t], NULL, work, &workers[t]), 0);
    }
    for (int t = 0; t < THREADS; t++)
        ck_assert_int_eq(pthread_join(threads[t], NULL), 0);
    pthread_barrier_destroy(&gate);
    for (int i = 0; i < SAMPLES; i++) {
        const double alone = model.sample(i, model.shared);
        assert_close(alone, sin(i), 1e-8, 1e-8);
        for (int t = 0; t < THREADS; t++)
            assert_same(workers[t].samples[i], alone);
    }
}

static double solve_to(double x1, double rate, int nodes)
{
    double y = 0;
    odelet_solver *s = solver_for(1, rhs_pulled_to_sine, &rate, ODELET_AUTO, 1e-9, 1e-9);
    assert_ok(s, odelet_set_nodes(s, (size_t)nodes));
    assert_ok(s, odelet_solve(s, 0, &y, x1, &y, NULL));
    odelet_free(s);
    return y;
}

static double with_i_nodes(int i, const odelet_solution *shared)
{
    (void)shared;
    return solve_to(i, 1, i < 2 ? 0 : i);
}

static double when_stiff(int i, const odelet_solution *shared)
{
    (void)shared;
    return solve_to(i, 1e6, 0);
}

static double cosine(double x, void *data)
{
    (void)data;
    return cos(x);
}

static double by_quadrature(int i, const odelet_solution *shared)
{
    (void)shared;
    double value = NAN;
    assert_ok(NULL, odelet_integrate(cosine, NULL, 0, i, 1e-9, 1e-9, &value, NULL));
    return value;
}

static const worker cold_starts[] = {
    {.sample = with_i_nodes}, {.sample = when_stiff}, {.sample = by_quadrature}};

START_TEST(separate_solvers_start_cold_together)
{
    assert_threads_agree(cold_starts[_i]);
}
END_TEST

static double read_shared(int i, const odelet_solution *shared)
{
    return stored_y(shared, i);
}

START_TEST(threads_share_one_solution)
{
    double y[] = {0, 1};
    odelet_solver *s = odelet_new(2, rhs_oscillator, NULL);
    odelet_solution *solution = solve_and_store(s, 0, y, SAMPLES);
    odelet_free(s);
    assert_threads_agree((worker){.sample = read_shared, .shared = solution});
    odelet_solution_free(solution);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, separate_solvers_start_cold_together, cold_starts);
    tcase_add_test(tests, threads_share_one_solution);
}
