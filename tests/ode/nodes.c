/* The Gauss element with M nodes, for every M: exactness, order and continuity.
 *
 * One element on [-r, r] is given the Chebyshev polynomial T_k as its slope. At the first degree
 * that it cannot integrate, its error is a pure power of r and far above rounding, so the order
 * shows even at M = 32. */
#include "support.h"

enum { INTERVALS = 64 };
static const double rounding = 2e-13;

static double chebyshev(int degree, double x)
{
    double previous = x, current = 1; /* T_-1 equals T_1 */
    for (int k = 0; k < degree; k++) {
        const double next = 2 * x * current - previous;
        previous = current;
        current = next;
    }
    return current;
}

static double chebyshev_antiderivative(int degree, double x)
{
    if (degree == 1)
        return x * x / 2;
    if (degree == 0)
        return x;
    return (chebyshev(degree + 1, x) / (degree + 1) - chebyshev(degree - 1, x) / (degree - 1)) / 2;
}

static int chebyshev_slope(double x, const double *y, double *dydx, void *data)
{
    (void)y;
    dydx[0] = chebyshev(*(const int *)data, x);
    return 0;
}

static odelet_solution *one_element(int nodes, int degree, double r)
{
    describe_case("%d nodes, degree %d, half-width %g", nodes, degree, r);
    odelet_solver *s = solver_for(1, chebyshev_slope, &degree, ODELET_FIXED_POINT, 0, 1e9);
    assert_ok(s, odelet_set_nodes(s, (size_t)nodes));
    assert_ok(s, odelet_set_first_step(s, 2 * r));
    double y = chebyshev_antiderivative(degree, -r);
    odelet_solution *solution = solve_and_store(s, -r, &y, r);
    assert_same(odelet_element_count(solution), 1);
    assert_close(stored_y(solution, r), y, 0, rounding);
    odelet_free(s);
    return solution;
}

/* The largest error at the ends of `intervals` equal parts of the element. */
static double element_error(int nodes, int degree, double r, int intervals)
{
    odelet_solution *solution = one_element(nodes, degree, r);
    double worst = 0;
    for (int i = 1; i <= intervals; i++) {
        const double x = grid_point(-r, r, i, intervals);
        const double error = fabs(stored_y(solution, x) - chebyshev_antiderivative(degree, x));
        assert_at_most(error, DBL_MAX); /* fmax would hide a NaN */
        worst = fmax(worst, error);
    }
    odelet_solution_free(solution);
    return worst;
}

static double local_order(int nodes, int degree, int intervals)
{
    const double shrink = 0.9;
    const double wide = element_error(nodes, degree, 1, intervals);
    return log(element_error(nodes, degree, shrink, intervals) / wide) / log(shrink);
}

START_TEST(the_end_is_exact_to_degree_2M_minus_1)
{
    for (int degree = 0; degree < 2 * _i; degree++)
        assert_at_most(element_error(_i, degree, 1, 1), rounding);
}
END_TEST

START_TEST(the_interior_is_exact_to_degree_M)
{
    for (int degree = 0; degree <= _i; degree++)
        assert_at_most(element_error(_i, degree, 1, INTERVALS), rounding);
}
END_TEST

/* A local order is one more than the global one. */
START_TEST(the_order_is_2M_at_the_end_and_M_plus_1_inside)
{
    assert_close(local_order(_i, 2 * _i, 1) - 1, 2 * _i, 0, 1e-3);
    assert_close(local_order(_i, _i + 1, INTERVALS) - 1, _i + 1, 0, 1e-3);
}
END_TEST

/* With slope T_2 on [-1, 1], y'' = 4 P_1, and B holds the Legendre coefficients of q^2 y''. */
START_TEST(the_B_vector_is_the_papers)
{
    double B[ODELET_MAX_NODES];
    size_t count = 0;
    const double q = 0.5;
    odelet_solution *solution = one_element(_i, 2, q);
    assert_ok(NULL, odelet_element_coefficients(solution, 0, 0, B, &count));
    assert_same(count, _i);
    for (size_t mu = 0; mu < count; mu++)
        assert_close(B[mu], mu == 1 ? 4 * q * q * q : 0, 0, 1e-11);
    odelet_solution_free(solution);
}
END_TEST

static const double joint_tolerance = 1e-8;

static void assert_smooth_joint(const odelet_solution *solution, double x)
{
    double y[2][2], slope[2][2];
    assert_ok(NULL, odelet_eval(solution, nextafter(x, -INFINITY), y[0], slope[0]));
    assert_ok(NULL, odelet_eval(solution, nextafter(x, INFINITY), y[1], slope[1]));
    assert_close(y[0][0], sin(x), 0, 10 * joint_tolerance);
    assert_close(y[1][0], y[0][0], 0, rounding);
    /* The slopes meet to within the end residual, which is what acceptance bounds. */
    assert_close(slope[1][0], slope[0][0], 0, 1e3 * joint_tolerance);
}

START_TEST(y_and_its_slope_are_continuous)
{
    double y[] = {0, 1};
    odelet_solver *s = solver_for(2, rhs_oscillator, NULL, ODELET_FIXED_POINT, 0, joint_tolerance);
    assert_ok(s, odelet_set_nodes(s, (size_t)_i));
    odelet_solution *solution = solve_and_store(s, 0, y, 50);
    assert_at_least(odelet_element_count(solution), 2);
    for (size_t e = 0; e + 1 < odelet_element_count(solution); e++)
        assert_smooth_joint(solution, element_end(solution, e));
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

static int sine_slope(double x, const double *y, double *dydx, void *data)
{
    (void)y, (void)data;
    dydx[0] = sin(x);
    return 0;
}

/* For odd M the end residual vanishes when f is odd about the middle of the element. */
START_TEST(a_symmetric_element_does_not_slip_through)
{
    double y = -cos(50);
    odelet_solver *s = solver_for(1, sine_slope, NULL, ODELET_FIXED_POINT, 0, 1e-7);
    assert_ok(s, odelet_set_nodes(s, (size_t)_i));
    assert_ok(s, odelet_set_first_step(s, 100));
    odelet_solution *solution = solve_and_store(s, -50, &y, 50);
    for (int x = -50; x <= 50; x++)
        assert_close(stored_y(solution, x), -cos(x), 0, 1e-6);
    odelet_solution_free(solution);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    const TTest *const for_each_node_count[] = {
        the_end_is_exact_to_degree_2M_minus_1,
        the_interior_is_exact_to_degree_M,
        the_order_is_2M_at_the_end_and_M_plus_1_inside,
        the_B_vector_is_the_papers,
        y_and_its_slope_are_continuous,
        a_symmetric_element_does_not_slip_through,
    };
    for (int i = 0; i < COUNT(for_each_node_count); i++)
        tcase_add_loop_test(tests, for_each_node_count[i], 2, ODELET_MAX_NODES + 1);
}
