/* Vector-valued integrands, through the point and the batch callback. */
#include "probe.h"

#include <float.h>
#include <stdlib.h>

static const double RTOL = 1e-10;

typedef struct vector_integral {
    size_t n;
    double (*component)(size_t i, double x);
    double a, b;
    double (*exact)(size_t i);
    uint64_t evaluations;
} vector_integral;

/* Each component has its own trouble and its own size. */
static double mixture(size_t i, double x)
{
    const double values[] = {exp(x), 1e-30 / sqrt(x),    1e30 * log1p(-x), x < 0.3 ? 1 : 2,
                             0,      1 / sqrt(1 - x * x)};
    return values[i];
}

static double mixture_integral(size_t i)
{
    const double values[] = {E - 1, 2e-30, -1e30, 1.7, 0, PI / 2};
    return values[i];
}

static double mixed_tails(size_t i, double x)
{
    const double values[] = {exp(-1e6 * x), exp(-1e-6 * x), pow(1 + x, -1.5), exp(-x) * cos(x)};
    return values[i];
}

static double mixed_tails_integral(size_t i)
{
    const double values[] = {1e-6, 1e6, 2, 0.5};
    return values[i];
}

static double monomial(size_t i, double x)
{
    return pow(x, (double)i);
}

static double monomial_integral(size_t i)
{
    return 1 / (double)(i + 1);
}

static double gamma_integrand(size_t i, double x)
{
    return exp(((double)i - 0.5) * log(x) - x);
}

static double gamma_integral(size_t i)
{
    return tgamma((double)i + 0.5);
}

static const vector_integral cases[] = {
    {6, mixture, 0, 1, mixture_integral, 0},
    {4, mixed_tails, 0, INFINITY, mixed_tails_integral, 0},
    {301, monomial, 0, 1, monomial_integral, 0},
    {1, gamma_integrand, 0, INFINITY, gamma_integral, 0},
    {19, gamma_integrand, 0, INFINITY, gamma_integral, 0},
};

static void count_sample(vector_integral *problem, double x)
{
    if (!(problem->a < x && x < problem->b))
        ck_abort_msg("evaluated at %.17g, which is not strictly inside the range", x);
    problem->evaluations++;
}

static int at_point(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    vector_integral *problem = data;
    count_sample(problem, x);
    for (size_t i = 0; i < problem->n; i++)
        dydx[i] = problem->component(i, x);
    return 0;
}

static int at_batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                    double dydx[][ODELET_BATCH], void *data)
{
    vector_integral *problem = data;
    assert_same(((uintptr_t)x | (uintptr_t)y | (uintptr_t)dydx) % 64, 0);
    for (size_t k = 0; k < ODELET_BATCH; k++) {
        count_sample(problem, x[k]);
        for (size_t i = 0; i < problem->n; i++)
            dydx[i][k] = problem->component(i, x[k]);
    }
    return 0;
}

static odelet_solver *new_integrator(vector_integral *problem, bool batched)
{
    odelet_solver *s = batched ? odelet_new_batch(problem->n, at_batch, problem)
                               : odelet_new(problem->n, at_point, problem);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_ok(s, odelet_set_tolerance(s, RTOL, 0));
    return s;
}

static void assert_every_component(odelet_solver *s, vector_integral *problem, bool backward)
{
    double *y = calloc(problem->n, sizeof *y);
    ck_assert_ptr_nonnull(y);
    problem->evaluations = 0;
    assert_ok(s, backward ? odelet_solve(s, problem->b, y, problem->a, y, NULL)
                          : odelet_solve(s, problem->a, y, problem->b, y, NULL));
    assert_same(odelet_count(s, ODELET_EVALUATIONS), problem->evaluations);
    for (size_t i = 0; i < problem->n; i++) {
        describe_case("component %zu of %zu, backward %d", i, problem->n, backward);
        const double estimate = odelet_error_estimate(s, i);
        assert_close(backward ? -y[i] : y[i], problem->exact(i), 4 * DBL_EPSILON, estimate);
        assert_between(estimate, 0, RTOL * fabs(y[i]));
    }
    free(y);
}

START_TEST(every_component_meets_the_tolerance)
{
    vector_integral problem = cases[_i / 2];
    odelet_solver *s = new_integrator(&problem, _i % 2 == 1);
    assert_every_component(s, &problem, false);
    assert_every_component(s, &problem, true);
    odelet_free(s);
}
END_TEST

START_TEST(every_kernel_integrates)
{
    vector_integral problem = cases[0];
    odelet_solver *s = new_integrator(&problem, true);
    assert_ok(s, odelet_set_kernel(s, ODELET_KERNEL_PORTABLE));
    for (int kernel = ODELET_KERNEL_PORTABLE; kernel <= ODELET_KERNEL_AVX512; kernel++)
        if (odelet_set_kernel(s, (odelet_kernel)kernel) == ODELET_OK)
            assert_every_component(s, &problem, false);
    odelet_free(s);
}
END_TEST

static double odd_then_even(size_t i, double x)
{
    return i == 0 ? sin(x) : 1e-20 * sqrt(1 - x * x);
}

START_TEST(each_component_has_its_own_absolute_tolerance)
{
    vector_integral problem = {.n = 2, .component = odd_then_even, .a = -1, .b = 1};
    odelet_solver *s = new_integrator(&problem, false);
    const double atol[] = {1e-6, 1e-32};
    assert_ok(s, odelet_set_component_tolerance(s, 0, atol));
    double y[] = {0, 0};
    assert_ok(s, odelet_solve(s, -1, y, 1, y, NULL));
    assert_close(y[0], 0, 0, atol[0]);
    assert_close(y[1], 1e-20 * PI / 2, 0, atol[1]);
    odelet_free(s);
}
END_TEST

static double pole_in_the_last(size_t i, double x)
{
    return i == 7 ? 1 / (1 - x) : x;
}

START_TEST(one_divergent_component_fails_the_run_and_is_named)
{
    vector_integral problem = {.n = 8, .component = pole_in_the_last, .a = 0, .b = 1};
    odelet_solver *s = new_integrator(&problem, _i == 1);
    double y[8] = {0};
    assert_status(s, odelet_solve(s, 0, y, 1, y, NULL), ODELET_DIVERGENT);
    assert_message_has_number(s, 7);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_component_meets_the_tolerance, 0, 2 * COUNT(cases));
    tcase_add_test(tests, every_kernel_integrates);
    tcase_add_test(tests, each_component_has_its_own_absolute_tolerance);
    tcase_add_loop_test(tests, one_divergent_component_fails_the_run_and_is_named, 0, 2);
}
