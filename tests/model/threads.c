/* One model serves many threads. Their results are checked once they have ended. */
#include "loaded.h"

#include <pthread.h>

enum { THREADS = 4, CURVES = 24 };

/* It has a table, a switch, both kinds of reset, and a stiff component that follows sin t. */
static const char text[] = "A' = -k*A; k = 1; A(0) = 1; at 1..3: A = A + 1\n"
                           "r' = abs(rate); rate = table(\"rate.csv\"); r(0) = 0\n"
                           "when r > 1.5: r = r - 1\n"
                           "z' = cos(t) - 1e5*(z - sin(t)); z(0) = 0";

static const char sweep[] = "k = 0.125..3 by 0.125";

static void write_rate(void)
{
    write_text("rate.csv", "0,-2\n4,2\n");
}

static void assert_at_4(const double y[3], double k, double A0)
{
    assert_close(y[0], A0 * exp(-4 * k) + exp(-3 * k) + exp(-2 * k) + exp(-k), 1e-8, 0);
    assert_close(y[1], 1, 1e-8, 0);
    assert_close(y[2], sin(4), 1e-8, 0);
}

typedef struct {
    pthread_t thread;
    const odelet_model *model;
    odelet_solver *solver;
    int failures;
    double y[CURVES][3], k[CURVES];
} worker;

static void run_curve(worker *w, odelet_solver *s, size_t curve)
{
    w->failures += odelet_set_curve(s, curve) != ODELET_OK;
    w->failures += run_to(s, 4, w->y[curve]) != ODELET_OK;
    w->failures += odelet_derived(s, "k", 4, w->y[curve], &w->k[curve], NULL) != ODELET_OK;
}

static void *with_new_solvers(void *data)
{
    worker *const w = data;
    for (size_t curve = 0; curve < CURVES; curve++) {
        odelet_solver *s = odelet_new_from_model(w->model);
        run_curve(w, s, curve);
        odelet_free(s);
    }
    return NULL;
}

/* The last of these to end frees the model. */
static void *with_one_solver(void *data)
{
    worker *const w = data;
    for (size_t curve = 0; curve < CURVES; curve++)
        run_curve(w, w->solver, curve);
    odelet_free(w->solver);
    return NULL;
}

static void *with_its_own_model(void *data)
{
    worker *const w = data;
    odelet_model *model = NULL;
    w->failures += odelet_model_read(TEXTS(MODEL(text), TEXT(SWEEP, NULL, sweep)), true, &model,
                                     NULL, 0) != ODELET_OK;
    w->solver = odelet_new_from_model(model);
    odelet_model_free(model);
    return with_one_solver(w);
}

static void *(*const ways[])(void *) = {with_new_solvers, with_one_solver, with_its_own_model};

START_TEST(threads_agree_with_the_closed_form_and_each_other)
{
    odelet_model *model = model_from(TEXTS(MODEL(text), TEXT(SWEEP, NULL, sweep)));
    worker workers[THREADS];
    for (worker *w = workers; w < workers + THREADS; w++) {
        *w = (worker){.model = model};
        w->solver = ways[_i] == with_one_solver ? odelet_new_from_model(model) : NULL;
        assert_same(pthread_create(&w->thread, NULL, ways[_i], w), 0);
    }
    if (ways[_i] != with_new_solvers)
        odelet_model_free(model);
    for (worker *w = workers; w < workers + THREADS; w++) {
        pthread_join(w->thread, NULL);
        assert_same(w->failures, 0);
        ck_assert_mem_eq(w->y, workers[0].y, sizeof w->y);
        for (int curve = 0; curve < CURVES; curve++) {
            assert_same(w->k[curve], (curve + 1) / 8.0);
            assert_at_4(w->y[curve], w->k[curve], 1);
        }
    }
    if (ways[_i] == with_new_solvers)
        odelet_model_free(model);
}
END_TEST

START_TEST(an_ensemble_has_the_constants_of_its_solver)
{
    odelet_solver *s = solver_from(TEXTS(MODEL(text), TEXT(SWEEP, NULL, sweep)));
    assert_ok(s, odelet_set_curve(s, 3));
    double y0[CURVES][3] = {{0}}, y1[CURVES][3], alone[3];
    for (int m = 0; m < CURVES; m++)
        y0[m][0] = m;
    assert_ok(s, odelet_solve_ensemble(s, CURVES, NULL, 0, *y0, 4, *y1, NULL, NULL, THREADS));
    for (int m = 0; m < CURVES; m++) {
        assert_at_4(y1[m], 0.5, m);
        assert_ok(s, odelet_solve(s, 0, y0[m], 4, alone, NULL));
        ck_assert_mem_eq(y1[m], alone, sizeof alone);
    }
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_directory(tests);
    tcase_add_checked_fixture(tests, write_rate, NULL);
    add_for_each_row(tests, threads_agree_with_the_closed_form_and_each_other, ways);
    tcase_add_test(tests, an_ensemble_has_the_constants_of_its_solver);
}
