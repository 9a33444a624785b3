/* The two tools of the event scan: turning points of a fit, and narrowing a sign change. */
#include "support.h"

#include <scalar/bracket.h>
#include <scalar/chebyshev.h>

START_TEST(a_chebyshev_polynomial_turns_at_its_known_extrema)
{
    double values[CHEBYSHEV_POINTS], turns[CHEBYSHEV_DEGREE];
    for (int k = 0; k < CHEBYSHEV_POINTS; k++)
        values[k] = cos(_i * acos(odl_chebyshev_points()[k]));
    const chebyshev fit = odl_chebyshev_fit(values);
    for (int k = 0; k < CHEBYSHEV_POINTS; k++)
        assert_close(fit.c[k], k == _i, 0, 1e-14);
    assert_same(odl_chebyshev_turns(&fit, turns), _i - 1);
    for (int k = 1; k < _i; k++)
        assert_close(turns[k - 1], -cos(PI * k / _i), 0, 1e-13);
}
END_TEST

typedef struct {
    double root, power; /* a power of 0 is a step */
    int *calls;
} crossing;

static double cross(double x, const void *context)
{
    const crossing *c = context;
    ++*c->calls;
    return copysign(pow(fabs(x / c->root - 1), c->power), x - c->root);
}

START_TEST(a_bracket_closes_on_neighbouring_doubles_at_any_scale)
{
    static const double powers[] = {0, 0.5, 1, 3, 9};
    for (int decade = -200; decade <= 200; decade += 100) {
        int calls = 0;
        const crossing c = {1.2345 * pow(10, decade), powers[_i], &calls};
        bracket b = {0, 7 * c.root, cross(0, &c), cross(7 * c.root, &c)};
        odl_narrow_bracket(&b, cross, &c, 0);
        describe_case("root %g, power %g", c.root, c.power);
        assert_same(b.far, c.root);
        assert_same(b.near, nextafter(c.root, 0));
        assert_at_most(calls, c.power == 1 ? 10 : 4 * DBL_MANT_DIG);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_chebyshev_polynomial_turns_at_its_known_extrema, 1,
                        CHEBYSHEV_POINTS);
    tcase_add_loop_test(tests, a_bracket_closes_on_neighbouring_doubles_at_any_scale, 0, 5);
}
