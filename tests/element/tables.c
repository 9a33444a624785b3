/* The node tables against the polynomials for which they must be exact. */
#include "support.h"

#include <element/basis.h>
#include <element/tables.h>

static const double rounding = 2e-14;

/* Row `row` of a table's matrix times tau^degree at the nodes. */
static double apply(const double *columns, const node_set *nodes, size_t row, int degree)
{
    double sum = 0;
    for (size_t k = 0; k < nodes->count; k++)
        sum += columns[k * nodes->blocks * LANES + row] * pow(nodes->t[k] - 1, degree);
    return sum;
}

static double apply_with_start(const double *columns, const node_set *nodes, size_t row, int degree)
{
    return apply(columns, nodes, row, degree) +
           columns[nodes->count * nodes->blocks * LANES + row] * pow(-1, degree);
}

static double integral_to(double tau, int degree)
{
    return (pow(tau, degree + 1) - pow(-1, degree + 1)) / (degree + 1);
}

START_TEST(gauss_weights_are_exact_to_degree_2M_less_one)
{
    const gauss_table *table = odl_gauss_table(_i);
    for (int degree = 0; degree < 2 * _i; degree++) {
        double sum = 0;
        for (int k = 0; k < _i; k++)
            sum += table->weight[k] * pow(table->nodes.t[k] - 1, degree);
        describe_case("%d nodes, degree %d", _i, degree);
        assert_close(sum, integral_to(1, degree), 0, 8 * DBL_EPSILON);
    }
}
END_TEST

START_TEST(the_element_reproduces_slopes_of_degree_M)
{
    const gauss_table *table = odl_gauss_table(_i);
    const node_set *nodes = &table->nodes;
    for (int degree = 0; degree <= _i; degree++) {
        describe_case("%d nodes, degree %d", _i, degree);
        double B[ODELET_MAX_NODES] = {0};
        for (size_t k = 0; k < nodes->blocks * LANES; k++) {
            assert_close(apply_with_start(table->to_values, nodes, k, degree),
                         integral_to(nodes->t[k] - 1, degree), 0, rounding);
            B[k] = apply_with_start(table->to_B, nodes, k, degree);
        }
        assert_close(pow(-1, degree) + odl_basis_sum(BASIS_S, _i, B, 1.3), pow(0.3, degree), 0,
                     10 * rounding);
        assert_close(pow(-1, degree) + 2 * B[0], 1, 0, 10 * rounding); /* eq. 11 */
    }
}
END_TEST

START_TEST(the_nodes_alone_extrapolate_and_differentiate_degree_M_less_one)
{
    const gauss_table *table = odl_gauss_table(_i);
    const double *t = table->nodes.t;
    for (int degree = 1; degree < _i; degree++) {
        double start = 0;
        describe_case("%d nodes, degree %d", _i, degree);
        for (int k = 0; k < _i; k++) {
            double slope = 0;
            for (int j = 0; j < _i; j++)
                slope += table->derivative[j][k] * pow(t[j] - 1, degree);
            assert_close(slope, degree * pow(t[k] - 1, degree - 1), 0, rounding * _i * _i);
            start += table->to_start[k] * pow(t[k] - 1, degree);
        }
        assert_close(start, pow(-1, degree), 0, rounding);
    }
}
END_TEST

static double times_Z(const double *columns, const radau_table *table, size_t row, int degree)
{
    return apply(columns, &table->nodes, row, degree) -
           pow(-1, degree) * apply(columns, &table->nodes, row, 0);
}

START_TEST(radau_differentiates_and_interpolates_degree_M)
{
    const int M = 2 * _i;
    const radau_table *table = odl_radau_table(M);
    assert_same(table->nodes.t[M - 1], 2);
    for (int degree = 1; degree <= M; degree++) {
        describe_case("%d nodes, degree %d", M, degree);
        for (size_t k = 0; k < LANES; k++) {
            const double node = table->nodes.t[k] - 1, check = table->checks.t[k] - 1;
            assert_close(times_Z(table->to_slopes, table, k, degree),
                         degree * pow(node, degree - 1), 0, 5 * rounding);
            assert_close(times_Z(table->to_check_values, table, k, degree),
                         pow(check, degree) - pow(-1, degree), 0, rounding);
            assert_close(times_Z(table->to_check_slopes, table, k, degree),
                         degree * pow(check, degree - 1), 0, 5 * rounding);
        }
    }
}
END_TEST

/* Radau IIA's stability function is the Pade approximant of degrees (M - 1, M), so the shifts,
 * doubled since h = 2 q, are the roots of its denominator. */
START_TEST(radau_shifts_are_the_poles_of_the_pade_approximant)
{
    const int M = 2 * _i;
    const radau_table *table = odl_radau_table(M);
    for (size_t p = 0; p < PAIRS; p++) {
        const double size = 2 * hypot(table->shift[p], table->shift[PAIRS + p]);
        const double angle = atan2(table->shift[PAIRS + p], table->shift[p]);
        double real = 0, imaginary = 0, term = 1;
        for (int j = 0; j <= M; j++) {
            real += term * cos(j * angle);
            imaginary += term * sin(j * angle);
            term *= -size * (M - j) / ((2.0 * M - 1 - j) * (j + 1));
        }
        assert_at_most(hypot(real, imaginary), 1e-10);
        assert_at_least(table->shift[p], 1);
        if (p > 0 && p < (size_t)_i) /* so no pole comes twice */
            assert_at_least(table->shift[p], table->shift[p - 1] + 0.1);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    const int beyond = ODELET_MAX_NODES + 1;
    tcase_add_loop_test(tests, gauss_weights_are_exact_to_degree_2M_less_one, 2, beyond);
    tcase_add_loop_test(tests, the_element_reproduces_slopes_of_degree_M, 2, beyond);
    tcase_add_loop_test(tests, the_nodes_alone_extrapolate_and_differentiate_degree_M_less_one, 2,
                        beyond);
    tcase_add_loop_test(tests, radau_differentiates_and_interpolates_degree_M, 2, 5);
    tcase_add_loop_test(tests, radau_shifts_are_the_poles_of_the_pade_approximant, 2, 5);
}
