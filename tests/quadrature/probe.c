#include "probe.h"

#include <float.h>
#include <stdio.h>

static int sample(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    probe *p = data;
    const integral_problem *problem = &p->problem;
    if (!(fmin(problem->a, problem->b) < x && x < fmax(problem->a, problem->b)))
        ck_abort_msg("%s was evaluated at %.17g, not strictly between %.17g and %.17g",
                     problem->name, x, problem->a, problem->b);
    p->evaluations++;
    dydx[0] = problem->f(x, p->data);
    return 0;
}

odelet_solver *probe_solver(probe *p)
{
    odelet_solver *s = odelet_new(1, sample, p);
    assert_ok(s, odelet_set_y_independent(s, true));
    assert_ok(s, odelet_set_tolerance(s, p->rtol, p->atol));
    if (p->stop_count > 0)
        assert_ok(s, odelet_set_stops(s, p->stop_count, p->stops));
    return s;
}

outcome probe_run(probe p, odelet_solution **solution)
{
    odelet_solver *s = probe_solver(&p);
    outcome result = {.value = 0};
    result.status =
        odelet_solve(s, p.problem.a, &result.value, p.problem.b, &result.value, solution);
    result.estimate = odelet_error_estimate(s, 0);
    result.evaluations = odelet_count(s, ODELET_EVALUATIONS);
    result.elements = odelet_count(s, ODELET_ELEMENTS);
    snprintf(result.message, sizeof result.message, "%s", odelet_message(s));
    odelet_free(s);

    describe_case("%s on [%.17g, %.17g], rtol %g, atol %g: %.17g +- %.3g in %.0f evaluations; %s",
                  p.problem.name, p.problem.a, p.problem.b, p.rtol, p.atol, result.value,
                  result.estimate, (double)result.evaluations, result.message);
    assert_same(result.evaluations, p.evaluations);
    return result;
}

integral_problem reversed(integral_problem problem)
{
    integral_problem backward = problem;
    backward.a = problem.b;
    backward.b = problem.a;
    backward.exact = -problem.exact;
    return backward;
}

void assert_estimate_covers(const outcome *result, double exact)
{
    /* The reference was itself rounded to a double. */
    assert_close(result->value, exact, DBL_EPSILON, result->estimate);
}

outcome assert_solves(probe p)
{
    const outcome result = probe_run(p, NULL);
    assert_ok(NULL, result.status);
    assert_estimate_covers(&result, p.problem.exact);
    assert_between(result.estimate, 0, p.atol + p.rtol * fabs(result.value));
    return result;
}

void assert_solves_down_to(integral_problem problem, double tightest)
{
    for (int digits = 3; pow(10, -digits) > tightest / 2; digits += 3) {
        const double rtol = pow(10, -digits);
        assert_solves((probe){.problem = problem, .rtol = rtol});
        assert_solves((probe){.problem = reversed(problem), .rtol = rtol});
    }
}

outcome assert_fails(probe p, odelet_status expected)
{
    const outcome result = probe_run(p, NULL);
    assert_status(NULL, result.status, expected);
    assert_at_most(result.evaluations, BOUNDED_WORK);
    assert_message_explains(result.message, expected);
    return result;
}

outcome assert_honest(probe p)
{
    const outcome result = probe_run(p, NULL);
    if (result.status != ODELET_OK)
        assert_status(NULL, result.status, ODELET_TOLERANCE_UNREACHABLE);
    assert_estimate_covers(&result, p.problem.exact);
    return result;
}
