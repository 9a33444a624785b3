/* What a batch callback may rely on. */
#include "support.h"

enum { SIZE = 3 };
static const double x0 = 2, x1 = 12, marker = 7;

static void assert_aligned_and_disjoint(const uintptr_t start[3], const size_t bytes[3])
{
    for (int a = 0; a < 3; a++) {
        assert_same(start[a] % 64, 0);
        for (int b = 0; b < a; b++)
            if (start[a] < start[b] + bytes[b] && start[b] < start[a] + bytes[a])
                ck_abort_msg("arrays %d and %d overlap", a, b);
    }
}

/* An oscillator, and a constant component that gives away any lane that was left unfilled. */
static int inspect_lanes(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                         double dydx[][ODELET_BATCH], void *data)
{
    ++*(uint64_t *)data;
    assert_aligned_and_disjoint(
        (const uintptr_t[]){(uintptr_t)x, (uintptr_t)y, (uintptr_t)dydx},
        (const size_t[]){sizeof y[0], SIZE * sizeof y[0], SIZE * sizeof y[0]});
    for (int k = 0; k < ODELET_BATCH; k++) {
        assert_between(x[k], x0, x1);
        assert_at_most(fabs(y[0][k]) + fabs(y[1][k]), DBL_MAX);
        assert_close(y[2][k], marker, 1e-3, 0);
        dydx[0][k] = y[1][k];
        dydx[1][k] = -y[0][k];
        dydx[2][k] = 0;
    }
    return 0;
}

static void assert_lanes_valid(odelet_method method, int nodes, double tolerance)
{
    describe_case("method %d, %d nodes, tolerance %g", method, nodes, tolerance);
    uint64_t calls = 0;
    double y[SIZE] = {sin(x0), cos(x0), marker};
    odelet_solver *s = odelet_new_batch(SIZE, inspect_lanes, &calls);
    assert_ok(s, odelet_set_method(s, method));
    assert_ok(s, odelet_set_nodes(s, (size_t)nodes));
    assert_ok(s, odelet_set_tolerance(s, tolerance, tolerance));
    assert_ok(s, odelet_solve(s, x0, y, x1, y, NULL));
    assert_close(y[0], sin(x1), 10 * tolerance, 10 * tolerance);
    assert_same(odelet_count(s, ODELET_EVALUATIONS), ODELET_BATCH * calls);
    odelet_free(s);
}

START_TEST(lanes_are_valid_at_every_node_count)
{
    assert_lanes_valid(ODELET_FIXED_POINT, _i, 1e-7);
}
END_TEST

START_TEST(lanes_are_valid_at_every_tolerance)
{
    for (int digits = 2; digits <= 13; digits++)
        assert_lanes_valid((odelet_method)_i, 0, pow(10, -digits));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, lanes_are_valid_at_every_node_count, 2, ODELET_MAX_NODES + 1);
    add_for_each_method(tests, lanes_are_valid_at_every_tolerance);
}
