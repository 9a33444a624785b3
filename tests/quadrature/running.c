/* The integral as a function of its upper limit: stored, streamed, and watched by an event. */
#include "probe.h"

static const double RTOL = 1e-10;

// clang-format off
INTEGRAND(cosine, cos(x))
INTEGRAND(odd_wave, sin(x) + 0.01)
INTEGRAND(inverse_root, 1 / sqrt(x))
INTEGRAND(logarithm, log(x))
INTEGRAND(arcsine, 1 / sqrt(1 - x * x))
INTEGRAND(root_inside, 1 / sqrt(fabs(x - 0.3)))
INTEGRAND(step, x < 0.3 ? 1 : 2)
INTEGRAND(decay, exp(-x))
INTEGRAND(slow_power, pow(x, -1.1))
INTEGRAND(gaussian, exp(-x * x))
INTEGRAND(lorentzian, 1 / (1 + x * x))
INTEGRAND(pole_at_one, 1 / (1 - x))

INTEGRAND(cosine_primitive, sin(x))
INTEGRAND(odd_wave_primitive, 0.01 * x - cos(x))
INTEGRAND(inverse_root_primitive, 2 * sqrt(x))
INTEGRAND(logarithm_primitive, x > 0 ? x * (log(x) - 1) : 0)
INTEGRAND(arcsine_primitive, asin(x))
INTEGRAND(root_inside_primitive, copysign(2 * sqrt(fabs(x - 0.3)), x - 0.3))
INTEGRAND(step_primitive, x + fmax(0, x - 0.3))
INTEGRAND(decay_primitive, -exp(-x))
INTEGRAND(slow_power_primitive, pow(x, 1 - 1.1) / (1 - 1.1))
INTEGRAND(gaussian_primitive, ROOT_PI / 2 * erf(x))
INTEGRAND(lorentzian_primitive, atan(x))
// clang-format on

typedef struct running_integral {
    integral_problem problem;
    double (*primitive)(double x, void *data);
} running_integral;

#define RUNNING(f, a, b)                                                                           \
    {                                                                                              \
        INTEGRAL(f, a, b, NAN), f##_primitive                                                      \
    }

static const running_integral cases[] = {
    RUNNING(cosine, 0, 20),
    RUNNING(cosine, 20, 0),
    RUNNING(odd_wave, -50, 50), /* a symmetric rule gets its total right with any element */
    RUNNING(inverse_root, 0, 1),
    RUNNING(inverse_root, 1, 0),
    RUNNING(logarithm, 0, 1),
    RUNNING(arcsine, -1, 1),
    RUNNING(arcsine, 1, 0),
    RUNNING(root_inside, 0, 1),
    RUNNING(step, 0, 1),
    RUNNING(decay, 0, INFINITY),
    RUNNING(decay, INFINITY, 0),
    RUNNING(slow_power, 1, INFINITY),
    RUNNING(gaussian, -INFINITY, INFINITY),
    RUNNING(gaussian, -INFINITY, 38),
    RUNNING(lorentzian, INFINITY, -INFINITY),
};

enum { MIDDLE = 250, POINTS = 2 * MIDDLE + 1 };

/* 1 at the middle point, falling to 1e-30 beside either limit and to 0 on it. */
static double distance_from_nearer_limit(int i)
{
    const double t = (double)(MIDDLE - i) * (MIDDLE - i) / (MIDDLE * MIDDLE);
    return i == 0 || i == POINTS - 1 ? 0 : exp(-2 * sqrt(t) - 67 * t * t);
}

/* Point i of POINTS in the order of travel, from a to b inclusive. */
static double output_point(const integral_problem *problem, int i)
{
    const double a = problem->a, b = problem->b;
    const double limit = i <= MIDDLE ? a : b, d = distance_from_nearer_limit(i);
    double middle = (a + b) / 2;
    if (isinf(a) || isinf(b))
        middle = isfinite(a) ? a + copysign(1, b) : copysign(1, a) + b;
    if (isinf(a) && isinf(b))
        middle = 0;
    return isinf(limit) ? middle + copysign(1 / d - 1, limit) : limit + d * (middle - limit);
}

static void assert_running_value(const running_integral *known, double x, double y)
{
    const double start = known->primitive(known->problem.a, NULL);
    const double total = known->primitive(known->problem.b, NULL) - start;
    describe_case("%s from %g to %g, at x = %.17g", known->problem.name, known->problem.a,
                  known->problem.b, x);
    assert_close(y, known->primitive(x, NULL) - start, RTOL, RTOL * fabs(total));
}

static odelet_solution *stored(integral_problem problem)
{
    odelet_solution *solution = NULL;
    assert_ok(NULL, probe_run((probe){.problem = problem, .rtol = RTOL}, &solution).status);
    return solution;
}

START_TEST(stored_integral_holds_the_tolerance_everywhere)
{
    odelet_solution *solution = stored(cases[_i].problem);
    for (int i = 0; i < POINTS; i++) {
        const double x = output_point(&cases[_i].problem, i);
        double y;
        describe_case("%s at x = %.17g", cases[_i].problem.name, x);
        assert_ok(NULL, odelet_eval(solution, x, &y, NULL));
        assert_running_value(&cases[_i], x, y);
    }
    odelet_solution_free(solution);
}
END_TEST

START_TEST(slope_of_the_stored_integral_is_the_integrand)
{
    const integral_problem *problem = &cases[_i].problem;
    odelet_solution *solution = stored(*problem);
    for (int i = MIDDLE - 70; i <= MIDDLE + 70; i += 20) {
        const double x = output_point(problem, i);
        double slope;
        assert_ok(NULL, odelet_eval(solution, x, NULL, &slope));
        assert_close(slope, problem->f(x, NULL), 1e-6, 1e-6);
    }
    odelet_solution_free(solution);
}
END_TEST

START_TEST(storing_changes_nothing)
{
    const probe p = {.problem = cases[_i].problem, .rtol = RTOL};
    odelet_solution *solution = NULL;
    const outcome plain = probe_run(p, NULL), kept = probe_run(p, &solution);
    assert_same(kept.value, plain.value);
    assert_same(kept.estimate, plain.estimate);
    assert_same(kept.elements, plain.elements);
    odelet_solution_free(solution);
}
END_TEST

START_TEST(streaming_holds_the_tolerance_and_changes_nothing)
{
    probe p = {.problem = cases[_i].problem, .rtol = RTOL};
    const outcome in_one_go = probe_run(p, NULL);
    odelet_solver *s = probe_solver(&p);
    double y = 0;
    assert_ok(s, odelet_start(s, p.problem.a, &y, p.problem.b));
    for (int i = 1; i < POINTS; i++) {
        const double x = output_point(&p.problem, i);
        assert_ok(s, odelet_advance(s, x, &y));
        assert_between(odelet_x(s), x, x); /* x may be infinite */
        assert_running_value(&cases[_i], x, y);
    }
    assert_same(y, in_one_go.value);
    assert_same(odelet_count(s, ODELET_ELEMENTS), in_one_go.elements);
    odelet_free(s);
}
END_TEST

START_TEST(only_an_infinite_side_extends_the_stored_range)
{
    odelet_solution *finite = stored((integral_problem)INTEGRAL(decay, 0, 1, NAN));
    odelet_solution *endless = stored((integral_problem)INTEGRAL(decay, 0, INFINITY, NAN));
    double y, slope;
    assert_status(NULL, odelet_eval(finite, nextafter(1, 2), &y, NULL), ODELET_OUT_OF_RANGE);
    assert_status(NULL, odelet_eval(endless, -1e-9, &y, NULL), ODELET_OUT_OF_RANGE);
    assert_ok(NULL, odelet_eval(endless, 1e300, &y, &slope));
    assert_close(y, 1, RTOL, 0);
    assert_close(slope, 0, 0, RTOL);
    odelet_solution_free(finite);
    odelet_solution_free(endless);
}
END_TEST

START_TEST(divergent_integral_keeps_the_solution_so_far)
{
    probe p = {.problem = INTEGRAL(pole_at_one, 0, 2, NAN), .rtol = RTOL};
    odelet_solver *s = probe_solver(&p);
    odelet_solution *solution = NULL;
    double y = 0;
    assert_status(s, odelet_solve(s, 0, &y, 2, &y, &solution), ODELET_DIVERGENT);
    assert_between(odelet_x(s), 0.99, 1);
    assert_between(y, -log(0.01), 40);
    assert_ok(NULL, odelet_eval(solution, 0.5, &y, NULL));
    assert_close(y, LN2, 1e-8, 0);
    assert_status(NULL, odelet_eval(solution, 1.5, &y, NULL), ODELET_OUT_OF_RANGE);
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

static double above_one_half(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[0] - 0.5;
}

START_TEST(event_finds_the_median_of_a_density)
{
    probe p = {.problem = INTEGRAL(decay, 0, INFINITY, 1), .rtol = RTOL};
    odelet_solver *s = probe_solver(&p);
    assert_ok(s, odelet_add_event(s, above_one_half, ODELET_RISING, NULL));
    double y = 0;
    assert_status(s, odelet_solve(s, 0, &y, INFINITY, &y, NULL), ODELET_STOPPED);
    assert_close(odelet_x(s), LN2, 10 * RTOL, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, stored_integral_holds_the_tolerance_everywhere, cases);
    add_for_each_row(tests, slope_of_the_stored_integral_is_the_integrand, cases);
    add_for_each_row(tests, storing_changes_nothing, cases);
    add_for_each_row(tests, streaming_holds_the_tolerance_and_changes_nothing, cases);
    tcase_add_test(tests, only_an_infinite_side_extends_the_stored_range);
    tcase_add_test(tests, divergent_integral_keeps_the_solution_so_far);
    tcase_add_test(tests, event_finds_the_median_of_a_density);
}
