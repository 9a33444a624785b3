/* ODELET_AUTO moves to Newton and back when that pays, and costs next to nothing otherwise. */
#include "support.h"

#include <stdlib.h>
#include <string.h>

/* Stiff only for x between about 35 and 65. */
static int stiff_in_the_middle(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    double rate = 0.1 + 1e6 * exp(-(x - 50) * (x - 50) / 16);
    return rhs_pulled_to_sine(x, y, dydx, &rate);
}

static uint64_t newton_elements_up_to(odelet_solver *s, double x, double tolerance)
{
    double y = NAN;
    assert_ok(s, odelet_advance(s, x, &y));
    assert_close(y, sin(x), 10 * tolerance, 10 * tolerance);
    return odelet_count(s, ODELET_NEWTON_ELEMENTS);
}

static const double tolerances[] = {1e-5, 1e-8, 1e-11};

START_TEST(newton_serves_only_the_stiff_stretch)
{
    const double tolerance = tolerances[_i], y0 = 0;
    odelet_solver *s = solver_for(1, stiff_in_the_middle, NULL, ODELET_AUTO, tolerance, tolerance);
    assert_ok(s, odelet_start(s, 0, &y0, 300));
    assert_same(newton_elements_up_to(s, 20, tolerance), 0);
    const uint64_t after_stiffness = newton_elements_up_to(s, 200, tolerance);
    assert_at_least(after_stiffness, 1);
    assert_same(newton_elements_up_to(s, 300, tolerance), after_stiffness);
    assert_between(odelet_count(s, ODELET_SWITCHES), 2, 4);
    assert_at_most(odelet_count(s, ODELET_ELEMENTS), 3000);
    odelet_free(s);
}
END_TEST

/* Somewhere among these rates the two methods cost the same. */
START_TEST(a_borderline_problem_causes_no_dithering)
{
    for (int doublings = 0; doublings <= 10; doublings++) {
        double rate = ldexp(1, doublings), y = 0;
        describe_case("rate %g, tolerance %g", rate, tolerances[_i]);
        odelet_solver *s =
            solver_for(1, rhs_pulled_to_sine, &rate, ODELET_AUTO, tolerances[_i], tolerances[_i]);
        assert_ok(s, odelet_solve(s, 0, &y, 1000, &y, NULL));
        assert_at_most(odelet_count(s, ODELET_SWITCHES), 10);
        odelet_free(s);
    }
}
END_TEST

static uint64_t work_without_newton(const ivp *problem, int method, double rtol)
{
    odelet_solver *s = corpus_solver(problem, false, method, rtol);
    free(corpus_answer(s, problem));
    assert_same(odelet_count(s, ODELET_JACOBIANS), 0);
    assert_same(odelet_count(s, ODELET_SWITCHES), 0);
    const uint64_t evaluations = odelet_count(s, ODELET_EVALUATIONS);
    odelet_free(s);
    return evaluations;
}

START_TEST(non_stiff_problems_pay_at_most_five_percent)
{
    for (const ivp *problem = ivp_corpus; problem < ivp_corpus + ivp_corpus_size; problem++) {
        const bool turns_stiff = strstr(problem->name, "bender") != NULL;
        if (problem->stiff || turns_stiff)
            continue;
        const double plain =
            (double)work_without_newton(problem, ODELET_FIXED_POINT, tolerances[_i]);
        assert_at_most(work_without_newton(problem, ODELET_AUTO, tolerances[_i]), 1.05 * plain);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, newton_serves_only_the_stiff_stretch, tolerances);
    add_for_each_row(tests, a_borderline_problem_causes_no_dithering, tolerances);
    add_for_each_row(tests, non_stiff_problems_pay_at_most_five_percent, tolerances);
}
