/* odelet_integrate, and the solver's settings as they bear on integrals. */
#include "probe.h"

// clang-format off
INTEGRAND(growth, exp(x))
INTEGRAND(reciprocal, 1 / x)
INTEGRAND(sine, sin(x))
INTEGRAND(singular_decay, exp(-x) / sqrt(x))
INTEGRAND(many_waves, 1 + cos(x))
// clang-format on

static const probe SINGULAR = {.problem = INTEGRAL(singular_decay, 0, INFINITY, ROOT_PI),
                               .rtol = 1e-10};

static odelet_status solve_from_zero(odelet_solver *s, const probe *p, double *y)
{
    *y = 0;
    return odelet_solve(s, p->problem.a, y, p->problem.b, y, NULL);
}

static void assert_still_solves(odelet_solver *s, const probe *p)
{
    double y;
    assert_ok(s, solve_from_zero(s, p, &y));
    assert_close(y, p->problem.exact, p->rtol, p->atol);
}

START_TEST(shorthand_is_the_same_solve)
{
    const probe cases[] = {
        SINGULAR,
        {.problem = INTEGRAL(growth, 2, -1, NAN), .rtol = 1e-6, .atol = 1e-3},
        {.problem = INTEGRAL(sine, -1, 1, NAN), .rtol = 1e-12}, /* out of reach */
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const probe p = cases[i];
        const outcome full = probe_run(p, NULL);
        double value = NAN, error = NAN;
        const odelet_status status = odelet_integrate(p.problem.f, NULL, p.problem.a, p.problem.b,
                                                      p.rtol, p.atol, &value, &error);
        assert_status(NULL, status, full.status);
        assert_same(value, full.value);
        assert_same(error, full.estimate);
    }
}
END_TEST

static double product(double y, void *x)
{
    return *(const double *)x * y;
}

static double inner_integral(double x, void *data)
{
    (void)data;
    double value = NAN;
    assert_ok(NULL, odelet_integrate(product, &x, 0, x, 1e-12, 0, &value, NULL));
    return value;
}

START_TEST(shorthand_nests_and_passes_its_data)
{
    double value = NAN;
    assert_ok(NULL, odelet_integrate(inner_integral, NULL, 1, 3, 1e-10, 0, &value, NULL));
    assert_close(value, 10, 1e-10, 0); /* of x^3 / 2 */
}
END_TEST

START_TEST(shorthand_refuses_bad_arguments)
{
    double value;
    const odelet_status statuses[] = {
        odelet_integrate(NULL, NULL, 0, 1, 1e-9, 0, &value, NULL),
        odelet_integrate(growth, NULL, 0, 1, 1e-9, 0, NULL, NULL),
        odelet_integrate(growth, NULL, NAN, 1, 1e-9, 0, &value, NULL),
        odelet_integrate(growth, NULL, 0, NAN, 1e-9, 0, &value, NULL),
        odelet_integrate(growth, NULL, 0, 1, -1e-9, 0, &value, NULL),
        odelet_integrate(growth, NULL, 0, 1, NAN, 0, &value, NULL),
        odelet_integrate(growth, NULL, 0, 1, 1e-9, -1, &value, NULL),
    };
    for (int i = 0; i < COUNT(statuses); i++) {
        describe_case("call %d", i);
        assert_status(NULL, statuses[i], ODELET_BAD_ARGUMENT);
    }
}
END_TEST

START_TEST(initial_value_is_the_constant_of_integration)
{
    probe p = SINGULAR;
    odelet_solver *s = probe_solver(&p);
    const double starts[] = {5, -1.77}; /* the second cancels most of the integral */
    for (int i = 0; i < COUNT(starts); i++) {
        double y;
        assert_ok(s, odelet_solve(s, 0, &starts[i], INFINITY, &y, NULL));
        assert_close(y, starts[i] + ROOT_PI, p.rtol, 0);
    }
    odelet_free(s);
}
END_TEST

START_TEST(any_node_count_integrates)
{
    probe p = SINGULAR;
    p.rtol = 1e-7;
    odelet_solver *s = probe_solver(&p);
    assert_ok(s, odelet_set_nodes(s, (size_t)_i));
    assert_still_solves(s, &p);
    odelet_free(s);
}
END_TEST

START_TEST(largest_step_bounds_the_elements)
{
    probe p = {.problem = INTEGRAL(growth, 0, 1, E - 1), .rtol = 1e-6};
    odelet_solver *s = probe_solver(&p);
    assert_ok(s, odelet_set_max_step(s, 0.01));
    assert_still_solves(s, &p);
    assert_at_least(odelet_count(s, ODELET_ELEMENTS), 100);
    odelet_free(s);
}
END_TEST

START_TEST(long_honest_run_meets_no_limit)
{
    assert_solves((probe){.problem = INTEGRAL(many_waves, 0, 1e5, 1e5 + sin(1e5)), .rtol = 1e-10});
}
END_TEST

START_TEST(work_limit_ends_an_integral)
{
    probe p = {.problem = INTEGRAL(many_waves, 0, 1e4, 1e4 + sin(1e4)), .rtol = 1e-10};
    odelet_solver *s = probe_solver(&p);
    assert_ok(s, odelet_set_work_limit(s, 1000));
    double y;
    assert_status(s, solve_from_zero(s, &p, &y), ODELET_WORK_LIMIT);
    assert_at_most(p.evaluations, 1500);
    assert_close(y, odelet_x(s) + sin(odelet_x(s)), 1e-8, 0);
    assert_ok(s, odelet_set_work_limit(s, 0));
    assert_still_solves(s, &p);
    odelet_free(s);
}
END_TEST

static odelet_action cancel(double x, void *data)
{
    (void)x, (void)data;
    return ODELET_STOP;
}

START_TEST(progress_callback_cancels_an_integral)
{
    probe p = SINGULAR;
    odelet_solver *s = probe_solver(&p);
    assert_ok(s, odelet_set_progress(s, cancel));
    double y;
    assert_status(s, solve_from_zero(s, &p, &y), ODELET_CANCELLED);
    assert_ok(s, odelet_set_progress(s, NULL));
    assert_still_solves(s, &p);
    odelet_free(s);
}
END_TEST

START_TEST(solver_forgets_a_divergent_run)
{
    probe p = {.problem = INTEGRAL(reciprocal, 0, 1, NAN), .rtol = SINGULAR.rtol};
    odelet_solver *s = probe_solver(&p);
    double y;
    assert_status(s, solve_from_zero(s, &p, &y), ODELET_DIVERGENT);
    p = SINGULAR;
    assert_ok(s, solve_from_zero(s, &p, &y));
    assert_same(y, assert_solves(SINGULAR).value);
    odelet_free(s);
}
END_TEST

static int give_up_after(double x, const double *y, double *dydx, void *calls_left)
{
    (void)y;
    dydx[0] = singular_decay(x, NULL);
    return (*(long *)calls_left)-- == 0 ? -1 : 0;
}

START_TEST(callback_may_give_up_at_any_call)
{
    long calls_left;
    odelet_solver *s = odelet_new(1, give_up_after, &calls_left);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_ok(s, odelet_set_tolerance(s, SINGULAR.rtol, 0));
    const long calls = (long)assert_solves(SINGULAR).evaluations;
    for (long call = 0; call <= calls; call++) {
        describe_case("giving up at call %ld of %ld", call, calls);
        calls_left = call;
        double y;
        assert_status(s, solve_from_zero(s, &SINGULAR, &y),
                      call < calls ? ODELET_CALLBACK_FAILED : ODELET_OK);
    }
    odelet_free(s);
}
END_TEST

START_TEST(only_an_integral_has_an_estimate_or_an_infinite_start)
{
    long never = -1;
    odelet_solver *s = odelet_new(1, give_up_after, &never);
    double y = 0;
    assert_status(s, odelet_solve(s, INFINITY, &y, 1, &y, NULL), ODELET_BAD_ARGUMENT);
    assert_ok(s, odelet_solve(s, 1, &y, 2, &y, NULL));
    ck_assert(isnan(odelet_error_estimate(s, 0)));
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, shorthand_is_the_same_solve);
    tcase_add_test(tests, shorthand_nests_and_passes_its_data);
    tcase_add_test(tests, shorthand_refuses_bad_arguments);
    tcase_add_test(tests, initial_value_is_the_constant_of_integration);
    tcase_add_loop_test(tests, any_node_count_integrates, 2, ODELET_MAX_NODES + 1);
    tcase_add_test(tests, largest_step_bounds_the_elements);
    tcase_add_test(tests, long_honest_run_meets_no_limit);
    tcase_add_test(tests, work_limit_ends_an_integral);
    tcase_add_test(tests, progress_callback_cancels_an_integral);
    tcase_add_test(tests, solver_forgets_a_divergent_run);
    tcase_add_test(tests, callback_may_give_up_at_any_call);
    tcase_add_test(tests, only_an_integral_has_an_estimate_or_an_infinite_start);
}
