/* Dense and banded Jacobians, by differences and from the user, on both sides of the size at which
 * LAPACK takes over.
 *
 * The problem is y' = g' + A (y - g), with solution g_i = 2 + sin(x + i). A is stiff and far from
 * symmetric, so a misplaced entry ruins Newton's convergence, and its LU needs row exchanges. */
#include "support.h"

#include <stdlib.h>

enum { LARGEST_DENSE = 4096 };
static const double stiffness = 1e8, tolerance = 1e-8;

typedef struct {
    size_t n, lower, upper;
    bool banded;
} shape;

typedef struct {
    shape shape;
    double *y, *deviation, *scratch;
    uint64_t jacobian_calls;
    odelet_solver *solver;
} model;

static size_t first_column(const shape *a, size_t i)
{
    return i > a->lower ? i - a->lower : 0;
}

static size_t last_column(const shape *a, size_t i)
{
    return i + a->upper < a->n ? i + a->upper : a->n - 1;
}

/* Diagonally dominant but for a skew-symmetric part, and therefore stable. */
static double entry(const shape *a, size_t i, size_t j)
{
    if (i == j)
        return -stiffness * (double)(1 + i % 3);
    const bool neighbours = a->lower > 0 && a->upper > 0 && (i == j + 1 || j == i + 1);
    const double skew = neighbours ? 4 : 0;
    return stiffness * (j < i ? 0.6 / (double)a->lower + skew : -0.3 / (double)a->upper - skew);
}

static double exact(double x, size_t i)
{
    return 2 + sin(x + (double)i);
}

static int slopes(double x, const double *y, double *dydx, void *data)
{
    const model *m = data;
    const shape *a = &m->shape;
    for (size_t i = 0; i < a->n; i++)
        m->deviation[i] = y[i] - exact(x, i);
    for (size_t i = 0; i < a->n; i++) {
        double pull = 0;
        for (size_t j = first_column(a, i); j <= last_column(a, i); j++)
            pull += entry(a, i, j) * m->deviation[j];
        dydx[i] = cos(x + (double)i) + pull;
    }
    return 0;
}

static int batch_slopes(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                        double dydx[][ODELET_BATCH], void *data)
{
    const model *m = data;
    return evaluate_lanes(slopes, m->shape.n, x, y, dydx, data, m->scratch);
}

static int jacobian(double x, const double *y, double *dfdy, void *data)
{
    (void)x, (void)y;
    model *m = data;
    const shape *a = &m->shape;
    const size_t width = a->banded ? a->lower + a->upper + 1 : a->n;
    m->jacobian_calls++;
    for (size_t k = 0; k < a->n * width; k++)
        assert_same(dfdy[k], 0);
    for (size_t i = 0; i < a->n; i++)
        for (size_t j = first_column(a, i); j <= last_column(a, i); j++)
            dfdy[i * width + (a->banded ? a->lower + j - i : j)] = entry(a, i, j);
    return 0;
}

static void open_model(model *m, shape a, bool batch, odelet_method method)
{
    describe_case("n %zu, band %zu and %zu, declared %d, batch %d", a.n, a.lower, a.upper, a.banded,
                  batch);
    double *block = calloc(4 * a.n, sizeof *block);
    *m = (model){.shape = a, .y = block, .deviation = block + a.n, .scratch = block + 2 * a.n};
    m->solver = batch ? odelet_new_batch(a.n, batch_slopes, m) : odelet_new(a.n, slopes, m);
    assert_ok(m->solver, odelet_set_method(m->solver, method));
    assert_ok(m->solver, odelet_set_tolerance(m->solver, tolerance, tolerance));
    if (a.banded)
        assert_ok(m->solver, odelet_set_band(m->solver, a.lower, a.upper));
}

static void close_model(model *m)
{
    odelet_free(m->solver);
    free(m->y);
}

static odelet_status run(model *m)
{
    for (size_t i = 0; i < m->shape.n; i++)
        m->y[i] = exact(0, i);
    return odelet_solve(m->solver, 0, m->y, 2, m->y, NULL);
}

static double count(const model *m, odelet_counter counter)
{
    return (double)odelet_count(m->solver, counter);
}

static void assert_solved(model *m)
{
    assert_ok(m->solver, run(m));
    for (size_t i = 0; i < m->shape.n; i++)
        assert_close(m->y[i], exact(2, i), 10 * tolerance, 10 * tolerance);
}

/* The problem is linear, so with the right Jacobian Newton needs hardly any iterations. */
static void assert_solved_briskly(model *m)
{
    assert_solved(m);
    const double attempts = count(m, ODELET_ELEMENTS) + count(m, ODELET_REJECTIONS);
    assert_at_most(attempts, 100);
    assert_at_most(count(m, ODELET_SWEEPS), 6 * attempts);
}

static const shape shapes[] = {
    {1, 0, 0, false}, {3, 2, 2, false}, {24, 23, 23, false}, {150, 149, 149, false},
    {1, 0, 0, true},  {5, 4, 4, true},  {40, 1, 1, true},    {200, 3, 1, true},
    {30, 0, 2, true}, {30, 2, 0, true}, {150, 60, 60, true}, {150, 7, 70, true},
};

START_TEST(differences_cost_one_evaluation_per_group_of_columns)
{
    const shape a = shapes[_i];
    const double groups = (double)(a.banded ? a.lower + a.upper + 1 : a.n);
    for (int batch = 0; batch <= 1; batch++) {
        model m;
        open_model(&m, a, batch, ODELET_NEWTON);
        assert_ok(m.solver, odelet_set_jacobian(m.solver, jacobian));
        assert_solved_briskly(&m);
        assert_between(m.jacobian_calls, 1, count(&m, ODELET_JACOBIANS));
        const double iterating = count(&m, ODELET_EVALUATIONS);

        m.jacobian_calls = 0;
        assert_ok(m.solver, odelet_set_jacobian(m.solver, NULL));
        assert_solved_briskly(&m);
        assert_same(m.jacobian_calls, 0);
        const double differencing = count(&m, ODELET_JACOBIANS) * (groups + 2 * ODELET_BATCH);
        assert_at_most(count(&m, ODELET_EVALUATIONS), 2 * iterating + differencing);
        close_model(&m);
    }
}
END_TEST

static const shape narrow_and_wide[] = {{40, 1, 1, true}, {130, 60, 2, true}};

START_TEST(a_declared_band_agrees_with_the_dense_matrix)
{
    shape undeclared = narrow_and_wide[_i];
    undeclared.banded = false;
    model band, dense;
    open_model(&band, narrow_and_wide[_i], false, ODELET_NEWTON);
    open_model(&dense, undeclared, false, ODELET_NEWTON);
    assert_solved_briskly(&band);
    assert_solved_briskly(&dense);
    for (size_t i = 0; i < undeclared.n; i++)
        assert_close(band.y[i], dense.y[i], tolerance, 0);
    assert_close(count(&band, ODELET_ELEMENTS), count(&dense, ODELET_ELEMENTS), 0.2, 1);
    close_model(&band);
    close_model(&dense);
}
END_TEST

START_TEST(jacobians_and_factorisations_are_reused)
{
    model m;
    open_model(&m, (shape){24, 23, 23, false}, false, ODELET_NEWTON);
    assert_ok(m.solver, odelet_set_max_step(m.solver, 0.01));
    assert_solved(&m);
    assert_between(count(&m, ODELET_JACOBIANS), 1, count(&m, ODELET_ELEMENTS) / 4);
    assert_between(count(&m, ODELET_FACTORISATIONS), 1, count(&m, ODELET_ELEMENTS) / 4);
    close_model(&m);
}
END_TEST

static const odelet_method newton_users[] = {ODELET_AUTO, ODELET_NEWTON};

START_TEST(a_huge_system_needs_no_band)
{
    model m;
    open_model(&m, (shape){LARGEST_DENSE + 1, 1, 1, false}, false, newton_users[_i]);
    assert_solved(&m);
    assert_at_most(count(&m, ODELET_EVALUATIONS), LARGEST_DENSE);
    close_model(&m);
}
END_TEST

static int zero_jacobian(double x, const double *y, double *dfdy, void *data)
{
    (void)x, (void)y, (void)data;
    dfdy[0] = 0;
    return 0;
}

START_TEST(a_wrong_jacobian_costs_time_but_not_accuracy)
{
    double rate = 300, y = 1;
    odelet_solver *s =
        solver_for(1, rhs_pulled_to_sine, &rate, ODELET_NEWTON, tolerance, tolerance);
    assert_ok(s, odelet_set_jacobian(s, zero_jacobian));
    assert_ok(s, odelet_solve(s, 0, &y, 2, &y, NULL));
    assert_close(y, sin(2), 10 * tolerance, 10 * tolerance);
    odelet_free(s);
}
END_TEST

static double misjudgement;

static int misjudged_jacobian(double x, const double *y, double *dfdy, void *data)
{
    const shape *a = &((const model *)data)->shape;
    jacobian(x, y, dfdy, data);
    for (size_t k = 0; k < a->n * (a->banded ? a->lower + a->upper + 1 : a->n); k++)
        dfdy[k] *= misjudgement;
    return 0;
}

START_TEST(differences_take_over_from_a_poor_jacobian)
{
    const double factors[] = {0.5, 0.8, 1.5, 3};
    for (int i = 0; i < COUNT(factors); i++) {
        model m;
        misjudgement = factors[i];
        open_model(&m, (shape){40, 1, 1, true}, false, newton_users[_i]);
        assert_ok(m.solver, odelet_set_jacobian(m.solver, misjudged_jacobian));
        assert_ok(m.solver, odelet_set_work_limit(m.solver, 10000));
        assert_solved(&m);
        close_model(&m);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, differences_take_over_from_a_poor_jacobian, newton_users);
    add_for_each_row(tests, differences_cost_one_evaluation_per_group_of_columns, shapes);
    add_for_each_row(tests, a_declared_band_agrees_with_the_dense_matrix, narrow_and_wide);
    tcase_add_test(tests, jacobians_and_factorisations_are_reused);
    add_for_each_row(tests, a_huge_system_needs_no_band, newton_users);
    tcase_add_test(tests, a_wrong_jacobian_costs_time_but_not_accuracy);
}
