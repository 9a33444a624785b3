/* Random nonlinear systems with known solutions, of random size, scale, direction and tolerance.
 *
 * In units t = (x - x0) / x_unit and z_i = y_i / unit_i, the deviation e = z - g(t) from the wave
 * g_i = 2 + sin(frequency_i t + phase_i) obeys e_i' = -rate_i e_i + sin(e_(i+1)) / 2 - tanh(e_i)^2
 * / 4. That contracts, so the global error stays of the order of the local one. */
#include "support.h"

#include <families.h>

enum { MOST_COMPONENTS = 40, SEEDS = 40, DRAWS_PER_SEED = 10, OUTPUTS = 50 };

typedef struct {
    double unit, frequency, phase, rate;
} wave;

typedef struct {
    size_t n, nodes;
    int method;
    bool batch;
    double x0, x_unit, length, rtol;
    wave waves[MOST_COMPONENTS];
} draw;

static double angle(const draw *d, size_t i, double x)
{
    return d->waves[i].frequency * (x - d->x0) / d->x_unit + d->waves[i].phase;
}

static double exact(const draw *d, size_t i, double x)
{
    return d->waves[i].unit * (2 + sin(angle(d, i, x)));
}

static int point(double x, const double *y, double *dydx, void *data)
{
    const draw *d = data;
    double next = 0;
    for (size_t i = d->n; i-- > 0;) {
        const wave *w = &d->waves[i];
        const double e = (y[i] - exact(d, i, x)) / w->unit;
        const double pull = sin(next) / 2 - w->rate * e - tanh(e) * tanh(e) / 4;
        dydx[i] = (w->frequency * cos(angle(d, i, x)) + pull) * w->unit / d->x_unit;
        next = e;
    }
    return 0;
}

static int batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],
                 double dydx[][ODELET_BATCH], void *data)
{
    double scratch[2 * MOST_COMPONENTS];
    return evaluate_lanes(point, ((const draw *)data)->n, x, y, dydx, data, scratch);
}

static bool coin(random_stream *stream)
{
    return random_uniform(stream, 0, 1) < 0.5;
}

static void draw_waves(draw *d, random_stream *stream)
{
    const double highest_rate = d->method != ODELET_FIXED_POINT && coin(stream) ? 1e7 : 10;
    const double y_unit = random_log_uniform(stream, 1e-30, 1e30);
    for (wave *w = d->waves; w < d->waves + d->n; w++) {
        w->unit = y_unit * random_log_uniform(stream, 1e-3, 1e3);
        w->unit *= coin(stream) ? 1 : -1;
        w->frequency = random_log_uniform(stream, 0.1, 5);
        w->phase = random_uniform(stream, 0, 2 * PI);
        w->rate = random_log_uniform(stream, 1, highest_rate);
    }
}

/* One draw per statement: the order within an initialiser is up to the compiler. */
static void next_draw(draw *d, random_stream *stream)
{
    d->n = (size_t)random_log_uniform(stream, 1, MOST_COMPONENTS);
    d->nodes = coin(stream) ? 0 : (size_t)random_uniform(stream, 5, ODELET_MAX_NODES + 0.99);
    d->method = (int)random_uniform(stream, 0, METHOD_COUNT - 0.01);
    d->batch = coin(stream);
    d->x_unit = random_log_uniform(stream, 1e-30, 1e30);
    d->x_unit *= coin(stream) ? 1 : -1;
    d->x0 = coin(stream) ? 0 : d->x_unit * random_uniform(stream, -10, 10);
    d->length = random_log_uniform(stream, 0.01, 20);
    d->rtol = random_log_uniform(stream, 1e-12, 1e-3);
    draw_waves(d, stream);
}

static void assert_within_ten_tolerances(draw *d)
{
    double y[MOST_COMPONENTS] = {0}, atol[MOST_COMPONENTS] = {0};
    for (size_t i = 0; i < d->n; i++) {
        y[i] = exact(d, i, d->x0);
        atol[i] = d->rtol * fabs(d->waves[i].unit);
    }
    const double x1 = d->x0 + d->length * d->x_unit;
    odelet_solver *s = d->batch ? odelet_new_batch(d->n, batch, d) : odelet_new(d->n, point, d);
    assert_ok(s, odelet_set_method(s, (odelet_method)d->method));
    assert_ok(s, odelet_set_nodes(s, d->nodes));
    assert_ok(s, odelet_set_component_tolerance(s, d->rtol, atol));
    assert_ok(s, odelet_start(s, d->x0, y, x1));
    for (int k = 1; k <= OUTPUTS; k++) {
        const double x = grid_point(d->x0, x1, k, OUTPUTS);
        assert_ok(s, odelet_advance(s, x, y));
        for (size_t i = 0; i < d->n; i++)
            assert_close(y[i], exact(d, i, x), 10 * d->rtol, 10 * atol[i]);
    }
    odelet_free(s);
}

START_TEST(random_systems_stay_within_ten_tolerances)
{
    random_stream stream = {(uint64_t)_i};
    for (int k = 0; k < DRAWS_PER_SEED; k++) {
        draw d;
        next_draw(&d, &stream);
        describe_case("seed %d, draw %d: n %zu, nodes %zu, method %d, batch %d, x0 %.17g, "
                      "x unit %.17g, length %.17g, rtol %.17g",
                      _i, k, d.n, d.nodes, d.method, d.batch, d.x0, d.x_unit, d.length, d.rtol);
        assert_within_ten_tolerances(&d);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_systems_stay_within_ten_tolerances, 0, SEEDS);
}
