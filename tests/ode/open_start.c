/* The open first element: f need not have a value at x0. */
#include "support.h"

/* y' = rate(x) y with y(0) = 1. */
typedef struct {
    const char *name;
    double (*rate)(double x);
    double (*log_y)(double x);
    double x1;
} open_problem;

/* The derivative of log(sinh x / x): 0 in the limit, but infinity minus infinity at 0. */
static double langevin(double x)
{
    return x != 0 && fabs(x) < 1e-3 ? x / 3 - x * x * x / 45 : 1 / tanh(x) - 1 / x;
}

static double log_sinhc(double x)
{
    return log(sinh(x) / x);
}

static double inverse_root(double x)
{
    return copysign(0.5, x) / sqrt(fabs(x));
}

static double root(double x)
{
    return sqrt(fabs(x));
}

static double log_antiderivative(double x)
{
    return x * log(x) - x;
}

static const open_problem problems[] = {
    {"NaN", langevin, log_sinhc, 2},           {"NaN, backward", langevin, log_sinhc, -2},
    {"inverse root", inverse_root, root, 2},   {"inverse root, backward", inverse_root, root, -2},
    {"logarithm", log, log_antiderivative, 2},
};

static int not_finite_at_start(double x, const double *y, double *dydx, void *data)
{
    dydx[0] = ((const open_problem *)data)->rate(x) * y[0];
    return 0;
}

static int undefined_at_start(double x, const double *y, double *dydx, void *data)
{
    return x == 0 ? 1 : not_finite_at_start(x, y, dydx, data);
}

static void assert_solved(open_problem problem, odelet_rhs f, int method)
{
    describe_case("%s, %s", problem.name, f == undefined_at_start ? "declined" : "computed");
    double y = 1;
    odelet_solver *s = solver_for(1, f, &problem, method, 1e-9, 0);
    odelet_solution *solution = solve_and_store(s, 0, &y, problem.x1);
    assert_close(stored_y(solution, 0), 1, 1e-14, 0);
    for (int halvings = 0; halvings < 40; halvings++) {
        const double x = ldexp(problem.x1, -halvings);
        assert_close(stored_y(solution, x), exp(problem.log_y(x)), 1e-8, 0);
    }
    odelet_solution_free(solution);
    odelet_free(s);
}

START_TEST(f_may_lack_a_value_at_the_start)
{
    for (int i = 0; i < COUNT(problems); i++) {
        assert_solved(problems[i], not_finite_at_start, _i);
        assert_solved(problems[i], undefined_at_start, _i);
    }
}
END_TEST

static int power_of_x(double x, const double *y, double *dydx, void *power)
{
    (void)y;
    dydx[0] = *(const double *)power * pow(x, *(const double *)power - 1);
    return 0;
}

/* The nodes see little of a strong singularity, so the usual estimate is far too small there. */
START_TEST(the_open_element_itself_stays_within_ten_tolerances)
{
    for (int tenths = 1; tenths <= 9; tenths++)
        for (int digits = 3; digits <= 9; digits++) {
            double power = 0.1 * tenths, y = 1;
            const double rtol = pow(10, -digits);
            describe_case("y = 1 + x^%g, rtol %g", power, rtol);
            odelet_solver *s = solver_for(1, power_of_x, &power, _i, rtol, 0);
            assert_ok(s, odelet_start(s, 0, &y, 1));
            assert_ok(s, odelet_step(s, &y));
            assert_close(y, 1 + pow(odelet_x(s), power), 10 * rtol, 0);
            odelet_free(s);
        }
}
END_TEST

/* Lane and Emden's equation of index 1, y'' + 2 y'/x + y = 0, has the solution sin x / x. */
static int lane_emden(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = y[1];
    dydx[1] = -y[0] - 2 * y[1] / x;
    return 0;
}

START_TEST(a_regular_singular_point_may_be_the_start)
{
    double y[] = {1, 0};
    odelet_solver *s = odelet_new(2, lane_emden, NULL);
    assert_ok(s, odelet_solve(s, 0, y, 5, y, NULL));
    assert_close(y[0], sin(5) / 5, 1e-8, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, f_may_lack_a_value_at_the_start);
    add_for_each_method(tests, the_open_element_itself_stays_within_ten_tolerances);
    tcase_add_test(tests, a_regular_singular_point_may_be_the_start);
}
