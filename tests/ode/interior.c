/* The tolerance holds everywhere in the range, not only at the ends of elements. */
#include "support.h"

enum { INTERVALS = 2000 };

typedef struct {
    const char *name;
    double (*slope)(double x, double y);
    double (*exact)(double x);
    double x0, x1;
} closed_form;

static double logistic_slope(double x, double y)
{
    (void)x;
    return y * (1 - y);
}

static double logistic(double x)
{
    return 1 / (1 + exp(-x));
}

static double bell_slope(double x, double y)
{
    return -2 * x * y;
}

static double bell(double x)
{
    return exp(-x * x);
}

static double runge_slope(double x, double y)
{
    return -50 * x * y * y;
}

static double runge(double x)
{
    return 1 / (1 + 25 * x * x);
}

static double chirp_slope(double x, double y)
{
    return 2 * x * cos(x * x) + sin(x * x) - y;
}

static double chirp(double x)
{
    return sin(x * x);
}

static const closed_form forms[] = {
    {"logistic", logistic_slope, logistic, 0, 30},
    {"logistic, backward", logistic_slope, logistic, 0, -30},
    {"bell", bell_slope, bell, 0, 6},
    {"Runge", runge_slope, runge, 0, 10},
    {"chirp", chirp_slope, chirp, 0, 10},
};

static int form_rhs(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = ((const closed_form *)data)->slope(x, y[0]);
    return 0;
}

static void assert_right_throughout(closed_form form, int method, double tolerance)
{
    describe_case("%s, method %d, tolerance %g", form.name, method, tolerance);
    double y = form.exact(form.x0), slope = NAN;
    odelet_solver *s = solver_for(1, form_rhs, &form, method, tolerance, tolerance);
    odelet_solution *solution = solve_and_store(s, form.x0, &y, form.x1);
    for (int i = 0; i <= INTERVALS; i++) {
        const double x = grid_point(form.x0, form.x1, i, INTERVALS), exact = form.exact(x);
        assert_ok(NULL, odelet_eval(solution, x, &y, &slope));
        assert_close(y, exact, 10 * tolerance, 10 * tolerance);
        /* Differentiating a polynomial can magnify its error by the square of its degree. */
        assert_close(slope, form.slope(x, exact), 1e3 * tolerance, 1e3 * tolerance);
    }
    odelet_solution_free(solution);
    odelet_free(s);
}

START_TEST(y_and_its_slope_match_closed_forms)
{
    for (int i = 0; i < COUNT(forms); i++)
        for (int digits = 4; digits <= 12; digits += 2)
            assert_right_throughout(forms[i], _i, pow(10, -digits));
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, y_and_its_slope_match_closed_forms);
}
