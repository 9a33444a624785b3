/* The Jacobian's zeros are found and used at any size, and an entry that wakes up later costs no
 * accuracy. The problem is y' = g' + A (y - g) with g_i = 2 + sin(x + i), on a ring in shuffled
 * order. */
#include "support.h"

enum { SIZE = 401, STRIDE = 151, FAR = 97 };
static const double tolerance = 1e-7;

typedef struct {
    double far_coupling; /* that sets in at x = 1 */
    double scratch[2 * SIZE];
} ring;

static double deviation(double x, const double *y, size_t i)
{
    return y[i % SIZE] - (2 + sin(x + (double)(i % SIZE)));
}

/* The rates vary, so that Jacobians are needed again and again. */
static int slopes(double x, const double *y, double *dydx, void *data)
{
    const double rate = 1e4 * exp(3 * sin(3 * x));
    const double far =
        x > 1 ? ((const ring *)data)->far_coupling * pow(x - 1, 4) / (1 + pow(x - 1, 4)) : 0;
    for (size_t i = 0; i < SIZE; i++)
        dydx[i] =
            cos(x + (double)i) +
            rate * (deviation(x, y, i + STRIDE) + deviation(x, y, i + SIZE - STRIDE) -
                    3 * deviation(x, y, i) + far * (deviation(x, y, i + FAR) - deviation(x, y, i)));
    return 0;
}

static int batch_slopes(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                        double dydx[][ODELET_BATCH], void *data)
{
    return evaluate_lanes(slopes, SIZE, x, y, dydx, data, ((ring *)data)->scratch);
}

START_TEST(later_jacobians_are_coloured)
{
    ring r = {.far_coupling = _i / 2 == 0 ? 0 : 1e3};
    double y[SIZE];
    for (size_t i = 0; i < SIZE; i++)
        y[i] = 2 + sin((double)i);
    odelet_solver *s =
        _i % 2 ? odelet_new_batch(SIZE, batch_slopes, &r) : odelet_new(SIZE, slopes, &r);
    assert_ok(s, odelet_set_tolerance(s, tolerance, tolerance));
    assert_ok(s, odelet_start(s, 0, y, 6));
    for (int k = 1; k <= 60; k++) {
        assert_ok(s, odelet_advance(s, grid_point(0, 6, k, 60), y));
        for (size_t i = 0; i < SIZE; i++)
            assert_close(deviation(odelet_x(s), y, i), 0, 0, 10 * tolerance);
    }
    const uint64_t jacobians = odelet_count(s, ODELET_JACOBIANS);
    assert_at_least(jacobians, 10);
    assert_at_most(3 * odelet_count(s, ODELET_EVALUATIONS), jacobians * SIZE);
    odelet_free(s);
}
END_TEST

/* Its first Jacobian lacks entries that are too small for the check and still spoil their colours.
 */
START_TEST(a_pattern_that_serves_badly_is_searched_anew)
{
    const ivp *p = ivp_named("pollution");
    for (int quarters = 12; quarters <= 48; quarters++) {
        double y[20];
        odelet_solver *s = corpus_solver(p, _i, ODELET_AUTO, pow(10, -quarters / 4.0));
        assert_ok(s, odelet_set_work_limit(s, 10000));
        assert_ok(s, odelet_solve(s, p->x0, p->y0, p->x1, y, NULL));
        odelet_free(s);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_pattern_that_serves_badly_is_searched_anew, 0, 2);
    tcase_add_loop_test(tests, later_jacobians_are_coloured, 0, 4);
}
