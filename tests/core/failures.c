/* Each cause of failure has its own status, ends after bounded work, says where, and hands back
 * the last good x and y and the solution so far. */
#include "support.h"

/* Where y' = y runs into the troubles that are laid in its way. */
#define WALL 20.0

static double quadratic(double x, double y)
{
    (void)x;
    return 2 * y * y - y;
}

static double pole_at_log_51(double x)
{
    return 1 / (2 - exp(x) * 2 / 51);
}

static double steepening(double x, double y)
{
    (void)x;
    return -0.5 / y;
}

static double vertical_at_one(double x)
{
    return sqrt(1 - x);
}

static double relay(double x, double y)
{
    (void)x;
    return y <= 0.5 ? 1 : -1;
}

static double ramp(double x)
{
    return x;
}

static double growth(double x, double y)
{
    (void)x;
    return y;
}

static double nearly_overflowing(double x)
{
    return 1e280 * exp(x);
}

static double nan_beyond_wall(double x, double y)
{
    return x <= WALL ? y : NAN;
}

static double infinite_beyond_wall(double x, double y)
{
    return x <= WALL ? y : INFINITY;
}

/* The sine of so large an argument is noise from one double to the next. */
static double noisy_beyond_wall(double x, double y)
{
    return x <= WALL ? y : y * (1 + 0.1 * sin(1e18 * x));
}

static double g_nan_beyond_wall(double x, const double *y, void *data)
{
    (void)data;
    return nan_beyond_wall(x, y[0]);
}

static odelet_action cancel_beyond_wall(double x, void *data)
{
    (void)data;
    return x > WALL ? ODELET_STOP : ODELET_CONTINUE;
}

typedef struct {
    const char *name;
    double (*slope)(double x, double y);
    double (*exact)(double x);
    odelet_status status;
    int result_beyond_wall;
    double earliest, latest; /* for the last good x */
    odelet_event g;
    odelet_progress progress;
    uint64_t work_limit;
} trouble;

#define NEAR(x) .earliest = (x)-1e-6, .latest = (x) + 1e-6
#define BETWEEN(low, high) .earliest = (low), .latest = (high)

static const trouble troubles[] = {
    {"pole", quadratic, pole_at_log_51, ODELET_BLOW_UP, NEAR(3.9318256327243258)},
    {"vertical tangent", steepening, vertical_at_one, ODELET_BLOW_UP, NEAR(1)},
    {"overflow", growth, nearly_overflowing, ODELET_BLOW_UP, BETWEEN(40, 65.1)},
    {"relay", relay, ramp, ODELET_CHATTERING, BETWEEN(0.499, 0.501)},
    {"NaN", nan_beyond_wall, exp, ODELET_NOT_FINITE, NEAR(WALL)},
    {"infinity", infinite_beyond_wall, exp, ODELET_NOT_FINITE, NEAR(WALL)},
    {"undefined", growth, exp, ODELET_NOT_FINITE, NEAR(WALL), .result_beyond_wall = 1},
    {"given up", growth, exp, ODELET_CALLBACK_FAILED, BETWEEN(10, WALL), .result_beyond_wall = -1},
    {"noise", noisy_beyond_wall, exp, ODELET_TOLERANCE_UNREACHABLE, BETWEEN(19.9, 20.1)},
    {"NaN event", growth, exp, ODELET_EVENT_NOT_FINITE, BETWEEN(10, WALL), .g = g_nan_beyond_wall},
    {"cancelled", growth, exp, ODELET_CANCELLED, BETWEEN(WALL, 30), .progress = cancel_beyond_wall},
    {"work limit", growth, exp, ODELET_WORK_LIMIT, BETWEEN(0.01, 99), .work_limit = 500},
};

static int troubled(double x, const double *y, double *dydx, void *data)
{
    const trouble *t = data;
    dydx[0] = t->slope(x, y[0]);
    return x > WALL ? t->result_beyond_wall : 0;
}

static odelet_solver *troubled_solver(trouble *t, int method)
{
    describe_case("%s, method %d", t->name, method);
    odelet_solver *s = solver_for(1, troubled, t, method, 1e-9, 1e-12);
    assert_ok(s, odelet_set_progress(s, t->progress));
    assert_ok(s, odelet_set_work_limit(s, t->work_limit));
    if (t->g)
        assert_ok(s, odelet_add_event(s, t->g, ODELET_EITHER, NULL));
    return s;
}

static void assert_solution_so_far(const odelet_solution *solution, const trouble *t, double x,
                                   double y)
{
    for (int tenths = 0; tenths <= 8; tenths++)
        assert_close(stored_y(solution, 0.1 * tenths * x), t->exact(0.1 * tenths * x), 1e-8, 1e-11);
    /* At a singularity y changes a great deal within one spacing of x. */
    if (t->status != ODELET_BLOW_UP) {
        assert_close(y, t->exact(x), 1e-2, 0);
        assert_close(stored_y(solution, x), y, 1e-12, 0);
    }
    assert_at_most(fabs(y), DBL_MAX);
    assert_status(NULL, odelet_eval(solution, x + 1e-9, &y, NULL), ODELET_OUT_OF_RANGE);
}

static void assert_ends_clearly(trouble t, int method)
{
    const double y0 = t.exact(0);
    double y = NAN;
    odelet_solution *solution = NULL;
    odelet_solver *s = troubled_solver(&t, method);
    assert_status(s, odelet_solve(s, 0, &y0, 100, &y, &solution), t.status);
    const double x = odelet_x(s);
    assert_between(x, t.earliest, t.latest);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
    assert_message_has_number(s, x);
    assert_solution_so_far(solution, &t, x, y);
    odelet_solution_free(solution);

    double streamed = NAN;
    assert_ok(s, odelet_start(s, 0, &y0, 100));
    assert_status(s, odelet_advance(s, 100, &streamed), t.status);
    assert_same(odelet_x(s), x);
    assert_same(streamed, y);

    assert_ok(s, odelet_solve(s, 0, &y0, 0.01, &y, NULL));
    assert_close(y, t.exact(0.01), 1e-8, 0);
    odelet_free(s);
}

START_TEST(every_trouble_ends_clearly)
{
    assert_ends_clearly(troubles[_i / METHOD_COUNT], _i % METHOD_COUNT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_trouble_ends_clearly, 0, COUNT(troubles) * METHOD_COUNT);
}
