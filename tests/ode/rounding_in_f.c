/* Rounding inside f that lies well below the tolerance costs little. */
#include "support.h"

typedef struct {
    double rate, offset;
} cancelling;

/* y is known to f only to the rounding of y + offset. The solution is sin x. */
static int coarse_pull(double x, const double *y, double *dydx, void *data)
{
    const cancelling *c = data;
    volatile double shifted = y[0] + c->offset;
    dydx[0] = cos(x) - c->rate * ((shifted - c->offset) - sin(x));
    return 0;
}

static uint64_t evaluations(cancelling c, int method)
{
    double y = 0;
    odelet_solver *s = solver_for(1, coarse_pull, &c, method, 1e-8, 1e-8);
    assert_ok(s, odelet_solve(s, 0, &y, 50, &y, NULL));
    assert_close(y, sin(50), 0, 1e-7);
    const uint64_t count = odelet_count(s, ODELET_EVALUATIONS);
    odelet_free(s);
    return count;
}

START_TEST(rounding_of_a_hundredth_of_the_tolerance_at_most_doubles_the_work)
{
    const double rates[] = {1, 30, 1e3, 1e6};
    for (int k = 0; k < (_i == ODELET_FIXED_POINT ? 2 : COUNT(rates)); k++)
        for (int decades = 3; decades <= 6; decades++) {
            describe_case("rate %g, offset 1e%d", rates[k], decades);
            assert_at_most(evaluations((cancelling){rates[k], pow(10, decades)}, _i),
                           2 * evaluations((cancelling){rates[k], 0}, _i));
        }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, rounding_of_a_hundredth_of_the_tolerance_at_most_doubles_the_work);
}
