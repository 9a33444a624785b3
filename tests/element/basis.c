/* The s and u bases against their definitions, and an element against its polynomial. */
#include "support.h"

#include <element/basis.h>
#include <element/element.h>
#include <families.h>

enum { MEMBERS = ODELET_MAX_NODES + 2, GRID = 40 };

/* Laplace's integral, which owes nothing to a recurrence. The midpoint rule is exact for it. */
static double legendre(int degree, double tau)
{
    const double sine = sqrt(1 - tau * tau);
    double sum = 0;
    for (int k = 0; k < MEMBERS; k++) {
        const double imaginary = sine * cos(PI * (k + 0.5) / MEMBERS);
        sum += pow(hypot(tau, imaginary), degree) * cos(degree * atan2(imaginary, tau));
    }
    return sum / MEMBERS;
}

static double s_by_definition(int mu, double tau)
{
    return mu == 0 ? tau + 1 : (legendre(mu + 1, tau) - legendre(mu - 1, tau)) / (2 * mu + 1);
}

static double u_by_definition(int mu, double tau)
{
    return mu == 0 ? (tau + 1) * (tau + 1) / 2
                   : (s_by_definition(mu + 1, tau) - s_by_definition(mu - 1, tau)) / (2 * mu + 1);
}

START_TEST(recurrences_give_the_integrals_of_legendre_polynomials)
{
    for (int point = 0; point <= GRID; point++) {
        const double tau = grid_point(-1, 1, point, GRID);
        twofold values[3][MEMBERS];
        for (basis family = BASIS_P; family <= BASIS_U; family++)
            odl_basis_values(family, _i + 1, exactly(tau), values[family]);
        describe_case("mu = %d, tau = %g", _i, tau);
        assert_close(values[BASIS_P][_i].high, legendre(_i, tau), 0, 1e-14);
        assert_close(values[BASIS_S][_i].high, s_by_definition(_i, tau), 0, 1e-14);
        assert_close(values[BASIS_U][_i].high, u_by_definition(_i, tau), 0, 1e-14);
    }
}
END_TEST

static void draw(random_stream *stream, double *B, int count)
{
    for (int mu = 0; mu < count; mu++)
        B[mu] = random_uniform(stream, -1, 1);
}

START_TEST(clenshaw_sums_the_series)
{
    random_stream stream = {_i};
    double B[ODELET_MAX_NODES];
    draw(&stream, B, _i);
    for (int point = 0; point <= GRID; point++) {
        const double tau = grid_point(-1, 1, point, GRID);
        double s = 0, u = 0;
        for (int mu = 0; mu < _i; mu++) {
            s += B[mu] * s_by_definition(mu, tau);
            u += B[mu] * u_by_definition(mu, tau);
        }
        describe_case("%d terms, tau = %g", _i, tau);
        assert_close(odl_basis_sum(BASIS_S, _i, B, tau + 1), s, 0, 3e-14);
        assert_close(odl_basis_sum(BASIS_U, _i, B, tau + 1), u, 0, 3e-14);
    }
}
END_TEST

static const chart charts[] = {
    {.kind = CHART_LINEAR, .from = 1, .to = 4, .q = 1.5},
    {.kind = CHART_LOG, .from = 1, .to = 4, .q = 0.69314718055994531, .origin = 0},
    {.kind = CHART_POWER, .from = 1, .to = 4, .q = 0.5, .origin = 1},
};

START_TEST(a_reversed_element_is_the_same_curve_with_its_slope)
{
    enum { TERMS = 9 };
    random_stream stream = {_i};
    double start = 2, slope = -3, B[TERMS], back_start, back_slope, back_B[TERMS];
    draw(&stream, B, TERMS);
    const element forward = {charts[_i], TERMS, TERMS, &start, &slope, B};
    element backward = {.stride = TERMS, .start = &back_start, .slope = &back_slope, .B = back_B};
    odl_element_reverse(&forward, 1, &backward);
    back_start = start + 2 * slope + 2 * B[0] - 2 * B[1] / 3; /* eq. 10 */

    for (int point = 1; point < GRID; point++) {
        const double x = grid_point(1, 4, point, GRID);
        double y, dydx, back_y, back_dydx, left, right;
        odl_element_eval(&forward, 1, x, &y, &dydx);
        odl_element_eval(&backward, 1, x, &back_y, &back_dydx);
        odl_element_eval(&forward, 1, x - 1e-6, &left, NULL);
        odl_element_eval(&forward, 1, x + 1e-6, &right, NULL);
        assert_close(back_y, y, 0, 1e-14);
        assert_close(back_dydx, dydx, 1e-13, 0);
        assert_close(dydx, (right - left) / 2e-6, 1e-8, 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, recurrences_give_the_integrals_of_legendre_polynomials, 0,
                        ODELET_MAX_NODES);
    tcase_add_loop_test(tests, clenshaw_sums_the_series, 0, ODELET_MAX_NODES + 1);
    add_for_each_row(tests, a_reversed_element_is_the_same_curve_with_its_slope, charts);
}
