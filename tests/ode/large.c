/* Large stiff systems, with whatever the user may tell of them. The problem is y' = g' + A (y - g)
 * with g_i = 2 + sin(x + a smooth phase), where A is diffusion on a periodic grid, and perhaps a
 * drift and a pull toward the mean, which makes it dense. */
#include "support.h"

#include <stdlib.h>
#include <string.h>

enum { SIDE = 36, N = SIDE * SIDE, STENCIL = 5 };
static const double tolerance = 1e-6;

typedef struct {
    double diffusion, drift, pull;
    size_t stencil; /* how much of it the pattern shows */
    int code;       /* that the preconditioner returns */
    double deviation[N], scratch[2 * N], y[N];
    uint64_t products, set_ups, solves, jacobians;
} grid;

static size_t neighbour(size_t i, size_t k)
{
    const size_t row = i / SIDE, column = i % SIDE;
    const size_t all[] = {row * SIDE + (column + 1) % SIDE, row * SIDE + (column + SIDE - 1) % SIDE,
                          i, (i + SIDE) % N, (i + N - SIDE) % N};
    return all[k];
}

static double entry(const grid *g, size_t k)
{
    return k == 2 ? -4 * g->diffusion - g->drift - 1 : g->diffusion + (k == 1) * g->drift;
}

static double phase(size_t i)
{
    static double along[SIDE], across[SIDE];
    for (size_t k = across[0] == 0 ? 0 : SIDE; k < SIDE; k++) {
        along[k] = sin(2 * PI * (double)k / SIDE);
        across[k] = cos(4 * PI * (double)k / SIDE);
    }
    return along[i % SIDE] + across[i / SIDE];
}

static void multiply(const grid *g, const double *v, double *image)
{
    double mean = 0;
    for (size_t i = 0; i < N; i++)
        mean += v[i] / N;
    for (size_t i = 0; i < N; i++) {
        image[i] = -g->pull * mean;
        for (size_t k = 0; k < STENCIL; k++)
            image[i] += entry(g, k) * v[neighbour(i, k)];
    }
}

static int slopes(double x, const double *y, double *dydx, void *data)
{
    grid *g = data;
    for (size_t i = 0; i < N; i++)
        g->deviation[i] = y[i] - (2 + sin(x + phase(i)));
    multiply(g, g->deviation, dydx);
    for (size_t i = 0; i < N; i++)
        dydx[i] += cos(x + phase(i));
    return 0;
}

static int product(double x, const double *y, const double *v, double *Jv, void *data)
{
    (void)x, (void)y;
    ((grid *)data)->products++;
    multiply(data, v, Jv);
    return 0;
}

static int sparse_jacobian(double x, const double *y, double *dfdy, void *data)
{
    (void)x, (void)y;
    grid *g = data;
    g->jacobians++;
    for (size_t at = 0; at < N * g->stencil; at++)
        dfdy[at] = entry(g, at % g->stencil);
    return 0;
}

static int set_up(double x, const double *y, const double *dydx, bool same_point, double gamma,
                  void *data)
{
    (void)x, (void)y, (void)dydx, (void)same_point;
    ck_assert(gamma > 0);
    ((grid *)data)->set_ups++;
    return 0;
}

/* Inverts the pull exactly, by Sherman and Morrison's formula, and of the rest the diagonal. */
static int precondition(double x, const double *y, const double *r, double *z, double gamma,
                        void *data)
{
    (void)x, (void)y;
    grid *g = data;
    const double diagonal = 1 - gamma * entry(g, 2);
    double mean = 0;
    for (size_t i = 0; i < N; i++)
        mean += r[i] / N;
    for (size_t i = 0; i < N; i++)
        z[i] = (r[i] - mean) / diagonal + mean / (1 + gamma * (1 + g->pull));
    g->solves++;
    return g->code;
}

static void declare_pattern(odelet_solver *s, const grid *g)
{
    static size_t row_start[N + 1], columns[N * STENCIL];
    for (size_t i = 0; i < N; i++) {
        row_start[i + 1] = (i + 1) * g->stencil;
        for (size_t k = 0; k < g->stencil; k++)
            columns[i * g->stencil + k] = neighbour(i, k);
    }
    assert_ok(s, odelet_set_sparsity(s, row_start, columns));
}

static odelet_status run(odelet_solver *s, grid *g)
{
    for (size_t i = 0; i < N; i++)
        g->y[i] = 2 + sin(phase(i));
    odelet_status status = odelet_start(s, 0, g->y, 4);
    for (int k = 1; k <= 7 && status == ODELET_OK; k++) {
        status = odelet_advance(s, grid_point(0, 4, k, 7), g->y);
        for (size_t i = 0; i < N; i++)
            assert_close(g->y[i], 2 + sin(odelet_x(s) + phase(i)), 3 * tolerance, 3 * tolerance);
    }
    return status;
}

static odelet_solver *solver_of(grid *g)
{
    odelet_solver *s = solver_for(N, slopes, g, ODELET_AUTO, tolerance, tolerance);
    assert_ok(s, odelet_set_work_limit(s, 40000));
    return s;
}

START_TEST(mild_stiffness_needs_no_factors_on_any_kernel)
{
    static grid g;
    g = (grid){.diffusion = 100, .drift = _i % 2 * 30};
    odelet_solver *s = solver_of(&g);
    if (odelet_set_kernel(s, _i / 2) == ODELET_OK) {
        assert_ok(s, run(s, &g));
        assert_same(odelet_count(s, ODELET_FACTORISATIONS), 0);
        assert_at_least(odelet_count(s, ODELET_LINEAR_ITERATIONS), 1);
        assert_at_most(odelet_count(s, ODELET_EVALUATIONS), N);
    }
    odelet_free(s);
}
END_TEST

START_TEST(extreme_stiffness_gets_factors)
{
    static grid g;
    g = (grid){.diffusion = _i ? 1 : 1e9, .drift = _i * 1e9};
    odelet_solver *s = solver_of(&g);
    assert_ok(s, run(s, &g));
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 100);
    odelet_free(s);
}
END_TEST

START_TEST(a_dense_jacobian_is_only_multiplied_by)
{
    static grid g;
    g = (grid){.diffusion = 30, .pull = 1000};
    odelet_solver *s = solver_of(&g);
    assert_ok(s, odelet_set_jacobian_product(s, _i ? product : NULL));
    assert_ok(s, run(s, &g));
    assert_same(odelet_count(s, ODELET_FACTORISATIONS), 0);
    assert_same(g.products > 0, _i);
    odelet_free(s);
}
END_TEST

START_TEST(a_preconditioner_helps_or_is_left_aside)
{
    static grid g;
    g = (grid){.diffusion = 1, .pull = _i == 0 ? 1e9 : 1e3, .code = _i == 2 ? -3 : _i};
    odelet_solver *s = solver_of(&g);
    assert_ok(s, odelet_set_jacobian_product(s, product));
    assert_ok(s, odelet_set_preconditioner(s, set_up, precondition));
    assert_status(s, run(s, &g), _i == 2 ? ODELET_CALLBACK_FAILED : ODELET_OK);
    assert_between(g.set_ups, 1, g.solves);
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 100);
    odelet_free(s);
}
END_TEST

START_TEST(a_pattern_that_misses_entries_costs_only_work)
{
    static grid g;
    g = (grid){.diffusion = 300, .stencil = _i / 2 == 0 ? STENCIL : _i / 2 == 1 ? 3 : 1};
    odelet_solver *s = solver_of(&g);
    declare_pattern(s, &g);
    assert_ok(s, odelet_set_jacobian(s, _i % 2 ? sparse_jacobian : NULL));
    assert_ok(s, run(s, &g));
    assert_same(g.jacobians > 0, _i % 2);
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), g.stencil == STENCIL ? 50 : 1000);
    odelet_free(s);
}
END_TEST

START_TEST(sensitivities_use_the_same_iteration)
{
    static grid g;
    static double dydp[N];
    g = (grid){.diffusion = 100};
    odelet_solver *s = solver_of(&g);
    assert_ok(s, odelet_set_start_sensitivities(s, 1, (size_t[]){7}));
    assert_ok(s, run(s, &g));
    assert_ok(s, odelet_sensitivities(s, dydp));
    for (size_t i = 0; i < N; i++) /* spread evenly, but for exp(-12) */
        assert_close(dydp[i], exp(-4) / N, 0, 3 * tolerance);
    odelet_free(s);
}
END_TEST

static const struct {
    size_t row_start[3], columns[3];
    const char *cause;
} malformed[] = {{{1, 2, 3}, {0, 0, 1}, "row_start[0]"},
                 {{0, 2, 1}, {0, 1, 1}, "row 1"},
                 {{0, 3, 3}, {0, 1, 1}, "row 0"},
                 {{0, 1, 2}, {0, 2}, "column 2"},
                 {{0, 1, 3}, {0, 1, 1}, "column 1 twice"}};

START_TEST(a_malformed_pattern_is_refused_by_name)
{
    odelet_solver *s = odelet_new(2, rhs_oscillator, NULL);
    assert_status(s, odelet_set_sparsity(s, malformed[_i].row_start, malformed[_i].columns),
                  ODELET_BAD_ARGUMENT);
    assert_message_has_text(s, malformed[_i].cause);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mild_stiffness_needs_no_factors_on_any_kernel, 2, 8);
    tcase_add_loop_test(tests, extreme_stiffness_gets_factors, 0, 2);
    tcase_add_loop_test(tests, a_dense_jacobian_is_only_multiplied_by, 0, 2);
    tcase_add_loop_test(tests, a_preconditioner_helps_or_is_left_aside, 0, 3);
    tcase_add_loop_test(tests, a_pattern_that_misses_entries_costs_only_work, 0, 6);
    tcase_add_test(tests, sensitivities_use_the_same_iteration);
    add_for_each_row(tests, a_malformed_pattern_is_refused_by_name, malformed);
}
