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

START_TEST(rounding_below_the_tolerance_costs_a_small_factor)
{
    const double rates[] = {1, 30, 1e3, 1e6};
    for (int k = 0; k < (_i == ODELET_FIXED_POINT ? 2 : COUNT(rates)); k++)
        for (int decades = 3; decades <= 6; decades++) {
            describe_case("rate %g, offset 1e%d", rates[k], decades);
            assert_at_most(evaluations((cancelling){rates[k], pow(10, decades)}, _i),
                           4 * evaluations((cancelling){rates[k], 0}, _i));
        }
}
END_TEST

/* Free calcium is the root of a cubic, by a formula that loses six digits. */
static int buffered_calcium(double t, const double *u, double *dudt, void *data)
{
    const double b = 1.18057 - *u, c = 0.001394349 - 0.00957 * *u, d = -7.569e-6 * *u;
    const double angle = acos((9 * b * c - 2 * b * b * b - 27 * d) / (2 * pow(b * b - 3 * c, 1.5)));
    const double calcium = -b / 3 + 2.0 / 3 * sqrt(b * b - 3 * c) * cos(angle / 3);
    *dudt = (1e-4 * (2 + sin(t / 50)) - calcium) / *(double *)data;
    return 0;
}

/* The values are those on which two of SciPy's methods agree. */
static const struct {
    double time_constant, rtol, most_work, at_1000;
} buffers[] = {{0.02, 1e-9, 5000, 0.048064853408}, {0.002, 1e-10, 20000, 0.0484568815589}};

START_TEST(a_calcium_buffer_is_solved_through_its_rounding)
{
    double u = 0.02, time_constant = buffers[_i].time_constant;
    const double rtol = buffers[_i].rtol;
    odelet_solver *s =
        solver_for(1, buffered_calcium, &time_constant, ODELET_AUTO, rtol, rtol / 1e3);
    assert_ok(s, odelet_solve(s, 0, &u, 1000, &u, NULL));
    assert_close(u, buffers[_i].at_1000, 10 * rtol, 0);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), buffers[_i].most_work);
    odelet_free(s);
}
END_TEST

static int late_ramp(double x, const double *y, double *dydx, void *data)
{
    (void)y, (void)data;
    dydx[0] = x < 1800 ? 0 : 1e9 * sin(100 * (x - 1800));
    return 0;
}

/* At first y is far below what one rounding of x does to it. */
START_TEST(a_ramp_from_zero_late_in_the_run_is_not_held_up_by_the_rounding_of_x)
{
    double y = 0;
    const double x1 = 1800.01;
    odelet_solver *s = solver_for(1, late_ramp, NULL, _i, 1e-10, 1e-13);
    assert_ok(s, odelet_set_stops(s, 1, (double[]){1800}));
    assert_ok(s, odelet_solve(s, 0, &y, x1, &y, NULL));
    assert_close(y, 1e7 * (1 - cos(100 * (x1 - 1800))), 1e-9, 0);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), 5000);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_method(tests, rounding_below_the_tolerance_costs_a_small_factor);
    add_for_each_row(tests, a_calcium_buffer_is_solved_through_its_rounding, buffers);
    add_for_each_method(tests,
                        a_ramp_from_zero_late_in_the_run_is_not_held_up_by_the_rounding_of_x);
}
