/* Each callback misbehaves at every call in turn, once or from then on. The run either recovers
 * with the right answer or fails with the last good one, and the solver stays usable. */
#include "support.h"

#include <limits.h>

static const double tolerance = 1e-5, x1 = 4;

typedef enum { POINT, BATCH, JACOBIAN, EVENT } callback_kind;

typedef struct {
    const char *name;
    double pollution; /* added to the callback's value */
    int result;
    bool lasting;
} fault;

static const fault faults[] = {
    {"gives up", 0, -1, false},     {"declines once", 0, 1, false},
    {"NaN once", NAN, 0, false},    {"infinity once", INFINITY, 0, false},
    {"NaN for good", NAN, 0, true}, {"declines for good", 0, 1, true},
};

typedef struct {
    callback_kind victim;
    int method;
} setup;

static const setup setups[] = {
    {POINT, ODELET_AUTO},    {POINT, ODELET_FIXED_POINT}, {POINT, ODELET_NEWTON},
    {BATCH, ODELET_AUTO},    {BATCH, ODELET_FIXED_POINT}, {BATCH, ODELET_NEWTON},
    {JACOBIAN, ODELET_AUTO}, {JACOBIAN, ODELET_NEWTON},   {EVENT, ODELET_FIXED_POINT},
    {EVENT, ODELET_NEWTON},
};

typedef struct {
    callback_kind victim;
    fault fault;
    long calls, faulty_call;
    double rate;
} saboteur;

static int strike(saboteur *sab, callback_kind caller, double *value)
{
    if (caller != sab->victim)
        return 0;
    const long call = ++sab->calls;
    if (call != sab->faulty_call && !(sab->fault.lasting && call > sab->faulty_call))
        return 0;
    *value += sab->fault.pollution;
    return sab->fault.result;
}

static int point(double x, const double *y, double *dydx, void *data)
{
    saboteur *sab = data;
    rhs_pulled_to_sine(x, y, dydx, &sab->rate);
    return strike(sab, POINT, dydx);
}

static int batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                 double dydx[][ODELET_BATCH], void *data)
{
    saboteur *sab = data;
    double scratch[2];
    evaluate_lanes(point, 1, x, y, dydx, data, scratch);
    return strike(sab, BATCH, &dydx[0][sab->calls % ODELET_BATCH]);
}

static int jacobian(double x, const double *y, double *dfdy, void *data)
{
    (void)x, (void)y;
    saboteur *sab = data;
    dfdy[0] = -sab->rate;
    return strike(sab, JACOBIAN, dfdy);
}

static double crossing(double x, const double *y, void *data)
{
    (void)x;
    double g = y[0];
    strike(data, EVENT, &g);
    return g;
}

static odelet_action restart(double x, double *y, void *data)
{
    (void)x, (void)data;
    y[0] = 0;
    return ODELET_CONTINUE;
}

static odelet_solver *sabotaged_solver(saboteur *sab, int method)
{
    odelet_solver *s =
        sab->victim == BATCH ? odelet_new_batch(1, batch, sab) : odelet_new(1, point, sab);
    assert_ok(s, odelet_set_method(s, (odelet_method)method));
    assert_ok(s, odelet_set_tolerance(s, tolerance, tolerance));
    assert_ok(s, odelet_set_stops(s, 1, (const double[]){1}));
    assert_ok(s, odelet_add_event(s, crossing, ODELET_EITHER, restart));
    assert_ok(s, odelet_set_jacobian(s, sab->victim == JACOBIAN ? jacobian : NULL));
    return s;
}

/* Whatever the status, what comes back lies on the true solution. */
static odelet_status run(odelet_solver *s, saboteur *sab, long faulty_call)
{
    sab->calls = 0;
    sab->faulty_call = faulty_call;
    double y = 0;
    odelet_solution *solution = NULL;
    const odelet_status status = odelet_solve(s, 0, &y, x1, &y, &solution);
    const double x = odelet_x(s);
    assert_between(x, status == ODELET_OK ? x1 : 0, x1);
    assert_close(y, sin(x), 10 * tolerance, 10 * tolerance);
    if (x > 0)
        assert_close(stored_y(solution, x / 2), sin(x / 2), 10 * tolerance, 10 * tolerance);
    assert_at_most(odelet_count(s, ODELET_EVALUATIONS), TROUBLE_BUDGET);
    odelet_solution_free(solution);
    return status;
}

static void assert_fitting_status(const odelet_solver *s, const saboteur *sab, odelet_status status)
{
    if (sab->fault.result < 0) {
        assert_status(s, status, ODELET_CALLBACK_FAILED);
        assert_same(sab->calls, sab->faulty_call);
    } else if (status != ODELET_OK) { /* a passing NaN is retried, and run() checks the answer */
        assert_status(s, status,
                      sab->victim == EVENT ? ODELET_EVENT_NOT_FINITE : ODELET_NOT_FINITE);
    }
}

static void strike_every_call(setup how, fault what)
{
    saboteur sab = {how.victim, what, .rate = how.method == ODELET_FIXED_POINT ? 1 : 1e4};
    odelet_solver *s = sabotaged_solver(&sab, how.method);
    assert_ok(s, run(s, &sab, LONG_MAX));
    const long calls = sab.calls;
    assert_at_least(calls, 1);
    long recoveries = 0;
    for (long call = 1; call <= calls; call++) {
        describe_case("callback %d, method %d, %s at call %ld", how.victim, how.method, what.name,
                      call);
        const odelet_status status = run(s, &sab, call);
        assert_fitting_status(s, &sab, status);
        recoveries += status == ODELET_OK;
        assert_ok(s, run(s, &sab, LONG_MAX));
        assert_same(sab.calls, calls);
    }
    const bool only_shrinks_a_step = how.victim <= BATCH && what.result >= 0 && !what.lasting;
    if (only_shrinks_a_step)
        assert_at_least(recoveries, 0.9 * (double)calls);
    odelet_free(s);
}

START_TEST(every_call_may_go_wrong)
{
    for (int f = 0; f < COUNT(faults); f++) {
        const bool needs_a_result = faults[f].result != 0;
        if (setups[_i].victim != EVENT || !needs_a_result)
            strike_every_call(setups[_i], faults[f]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, every_call_may_go_wrong, setups);
}
