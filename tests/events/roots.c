/* Every crossing is found, located to rounding level and delivered in the order of travel. */
#include "support.h"

enum { MOST_HITS = 1000 };

typedef struct {
    int count;
    double x[MOST_HITS];
    int source[MOST_HITS];
    double (*g)(double x); /* for events that depend on x alone, in the units below */
    double x_unit, g_unit;
} hit_log;

static odelet_action record(hit_log *hits, int source, double x)
{
    assert_at_most(hits->count, MOST_HITS - 1);
    hits->x[hits->count] = x;
    hits->source[hits->count++] = source;
    return ODELET_CONTINUE;
}

// NOLINTBEGIN(readability-non-const-parameter): a handler's signature is fixed
static odelet_action note_first(double x, double *y, void *data)
{
    (void)y;
    return record(data, 0, x);
}

static odelet_action note_second(double x, double *y, void *data)
{
    (void)y;
    return record(data, 1, x);
}
// NOLINTEND(readability-non-const-parameter)

/* Frees the solver. */
static void run_to_the_end(odelet_solver *s, const hit_log *hits, double x0, double *y, double x1)
{
    assert_ok(s, odelet_solve(s, x0, y, x1, y, NULL));
    assert_same(odelet_count(s, ODELET_EVENT_HITS), hits->count);
    odelet_free(s);
}

/* y = (x + 6)(x + 2)(x - 2), which one element represents exactly. */
static int cubic(double x, const double *y, double *dydx, void *data)
{
    (void)y, (void)data;
    dydx[0] = 3 * x * x + 12 * x - 4;
    return 0;
}

static const struct {
    double x0, y0, x1;
    odelet_direction direction;
    int count;
    double roots[3];
} cubic_runs[] = {
    {-8, -120, 4, ODELET_EITHER, 3, {-6, -2, 2}}, {-8, -120, 4, ODELET_RISING, 2, {-6, 2}},
    {-8, -120, 4, ODELET_FALLING, 1, {-2}},       {4, 120, -8, ODELET_EITHER, 3, {2, -2, -6}},
    {4, 120, -8, ODELET_RISING, 1, {-2}},         {4, 120, -8, ODELET_FALLING, 2, {2, -6}},
    {-6, 0, 4, ODELET_EITHER, 2, {-2, 2}},        {2, 0, -8, ODELET_EITHER, 2, {-2, -6}},
};

START_TEST(roots_within_one_element_are_found_and_filtered)
{
    for (int r = 0; r < COUNT(cubic_runs); r++) {
        describe_case("run %d", r);
        hit_log hits = {0};
        double y = cubic_runs[r].y0;
        odelet_solver *s = solver_for(1, cubic, &hits, _i, 1e-9, 1e-12);
        assert_ok(s, odelet_set_first_step(s, 12));
        assert_ok(s,
                  odelet_add_event(s, event_first_component, cubic_runs[r].direction, note_first));
        run_to_the_end(s, &hits, cubic_runs[r].x0, &y, cubic_runs[r].x1);
        assert_same(hits.count, cubic_runs[r].count);
        for (int k = 0; k < hits.count; k++)
            assert_close(hits.x[k], cubic_runs[r].roots[k], 0, 1e-12);
    }
}
END_TEST

static int at_rest(double x, const double *y, double *dydx, void *data)
{
    (void)x, (void)y, (void)data;
    dydx[0] = 0;
    return 0;
}

static double of_x_alone(double x, const double *y, void *data)
{
    (void)y;
    const hit_log *hits = data;
    return hits->g_unit * hits->g(x / hits->x_unit);
}

/* Nothing in y hints at g, so the elements are as long as can be. The range is 10 units. */
static void find_roots(hit_log *hits, int method, double (*g)(double), double x_unit, double g_unit)
{
    *hits = (hit_log){.g = g, .x_unit = x_unit, .g_unit = g_unit};
    double y = 1;
    odelet_solver *s = solver_for(1, at_rest, hits, method, 1e-11, 1e-12);
    assert_ok(s, odelet_add_event(s, of_x_alone, ODELET_EITHER, note_first));
    run_to_the_end(s, hits, 0, &y, 10 * x_unit);
}

static double fast_wave(double x)
{
    return sin(200 * x);
}

START_TEST(g_may_vary_much_faster_than_y)
{
    hit_log hits;
    find_roots(&hits, _i, fast_wave, 1, 1);
    assert_same(hits.count, floor(2000 / PI));
    for (int k = 0; k < hits.count; k++)
        assert_close(hits.x[k], (k + 1) * PI / 200, 8 * DBL_EPSILON, 0);
}
END_TEST

static double close_pair(double x)
{
    return (x - 1.3) * (x - 1.3001);
}

START_TEST(close_roots_are_told_apart_at_any_scale)
{
    static const double x_units[] = {1, -1, 1e-100, 1e100}, g_units[] = {1, -1e-200, 1e200};
    for (int i = 0; i < COUNT(x_units); i++)
        for (int j = 0; j < COUNT(g_units); j++) {
            describe_case("x in units of %g, g in units of %g", x_units[i], g_units[j]);
            hit_log hits;
            find_roots(&hits, _i, close_pair, x_units[i], g_units[j]);
            assert_same(hits.count, 2);
            assert_close(hits.x[0], 1.3 * x_units[i], 8 * DBL_EPSILON, 0);
            assert_close(hits.x[1], 1.3001 * x_units[i], 8 * DBL_EPSILON, 0);
        }
}
END_TEST

static double sign_flip(double x)
{
    return x < 0.7 ? -1 : 1;
}

static double triple_root(double x)
{
    return pow(x - 0.7, 3);
}

static double steep_root(double x)
{
    return cbrt(x - 0.7);
}

START_TEST(awkward_roots_fire_once)
{
    double (*const awkward[])(double) = {sign_flip, triple_root, steep_root};
    for (int i = 0; i < COUNT(awkward); i++) {
        describe_case("function %d", i);
        hit_log hits;
        find_roots(&hits, _i, awkward[i], 1, 1);
        assert_same(hits.count, 1);
        assert_close(hits.x[0], 0.7, 8 * DBL_EPSILON, 0);
    }
}
END_TEST

static double near_miss(double x)
{
    return (x - 1) * (x - 1) + 1e-20;
}

START_TEST(without_a_crossing_nothing_fires)
{
    hit_log hits;
    find_roots(&hits, _i, near_miss, 1, 1);
    assert_same(hits.count, 0);
    find_roots(&hits, _i, near_miss, 1, 0); /* zero throughout */
    assert_same(hits.count, 0);
}
END_TEST

static double second_component(double x, const double *y, void *data)
{
    (void)x, (void)data;
    return y[1];
}

static void watch_oscillator(hit_log *hits, int method, odelet_event second, double x1)
{
    double y[] = {0, 1};
    odelet_solver *s = solver_for(2, rhs_oscillator, hits, method, 1e-11, 1e-11);
    assert_ok(s, odelet_add_event(s, event_first_component, ODELET_EITHER, note_first));
    assert_ok(s, odelet_add_event(s, second, ODELET_EITHER, note_second));
    run_to_the_end(s, hits, 0, y, x1);
    assert_close(y[0], sin(x1), 1e-10, 1e-10);
}

START_TEST(several_events_arrive_in_the_order_of_travel)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        hit_log hits = {0};
        watch_oscillator(&hits, _i, second_component, 20 * sign);
        assert_same(hits.count, 12);
        for (int k = 0; k < hits.count; k++) {
            assert_close(hits.x[k], sign * (k + 1) * PI / 2, 0, 1e-10);
            assert_same(hits.source[k], (k + 1) % 2);
        }
    }
}
END_TEST

START_TEST(simultaneous_events_all_fire)
{
    hit_log hits = {0};
    watch_oscillator(&hits, _i, event_first_component, 4);
    assert_same(hits.count, 2);
    assert_same(hits.source[0] + hits.source[1], 1);
    assert_close(hits.x[0], PI, 0, 1e-10);
    assert_close(hits.x[1], PI, 0, 1e-10);
}
END_TEST

static double x_itself(double x, const double *y, void *data)
{
    (void)y, (void)data;
    return x;
}

/* The doubles around 0 are subnormal, which matters where those are flushed to zero. */
START_TEST(a_root_at_zero_is_found)
{
    for (int tenths = 1; tenths <= 20; tenths++)
        for (int side = -1; side <= 1; side += 2) {
            double y = 1;
            odelet_solver *s = solver_for(1, rhs_growth, NULL, _i, 1e-9, 1e-12);
            assert_ok(s, odelet_add_event(s, x_itself, ODELET_EITHER, NULL));
            assert_status(s, odelet_solve(s, -side, &y, 0.1 * tenths * side, &y, NULL),
                          ODELET_STOPPED);
            assert_close(odelet_x(s), 0, 0, DBL_MIN);
            assert_close(y, exp(side), 1e-8, 0);
            assert_ok(s, odelet_advance(s, 0.1 * tenths * side, &y));
            assert_same(odelet_count(s, ODELET_EVENT_HITS), 1);
            odelet_free(s);
        }
}
END_TEST

static int decay_and_swing(double x, const double *y, double *dydx, void *data)
{
    dydx[2] = -y[2];
    return rhs_oscillator(x, y, dydx, data);
}

static double third_component(double x, const double *y, void *data)
{
    return event_first_component(x, y + 2, data);
}

/* An element then holds a whole swing to the other side and back. */
START_TEST(a_loose_tolerance_loses_no_root_and_invents_none)
{
    for (int k = 0; k < 12; k++) {
        hit_log hits = {0};
        const double rtol = 0.1 / pow(1.5, k);
        odelet_solver *s = solver_for(3, decay_and_swing, &hits, ODELET_AUTO, rtol, rtol / 1000);
        assert_ok(s, odelet_add_event(s, event_first_component, ODELET_EITHER, note_first));
        assert_ok(s, odelet_add_event(s, third_component, ODELET_EITHER, note_second));
        run_to_the_end(s, &hits, 0, (double[]){1, 0, k % 2 ? 1 : 0}, 100);
        assert_same(hits.count, 32);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_loose_tolerance_loses_no_root_and_invents_none);
    add_for_each_method(tests, a_root_at_zero_is_found);
    add_for_each_method(tests, roots_within_one_element_are_found_and_filtered);
    add_for_each_method(tests, g_may_vary_much_faster_than_y);
    add_for_each_method(tests, close_roots_are_told_apart_at_any_scale);
    add_for_each_method(tests, awkward_roots_fire_once);
    add_for_each_method(tests, without_a_crossing_nothing_fires);
    add_for_each_method(tests, several_events_arrive_in_the_order_of_travel);
    add_for_each_method(tests, simultaneous_events_all_fire);
}
