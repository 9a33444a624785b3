/* The one place where f is called. It hides whether the callback takes points or batches. */
#include "solver.h"

static outcome give_up(odelet_solver *s, int code, double x)
{
    return odl_fail(s, ODELET_CALLBACK_FAILED, s->x,
                    "f returned %d near x = %.15g; a positive value asks for a smaller step instead",
                    code, x);
}

static void mark_undefined(double *f, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        f[i] = NAN;
    }
}

/* A component that cannot be negative stops falling at 0. It has `width` values in y and f. */
static void hold_at_zero(const settings *set, size_t width, const double *y, double *f)
{
    for (size_t i = 0; i < set->n * width; i++) {
        if (set->non_negative[i / width] && y[i] <= 0 && f[i] < 0) {
            f[i] = 0;
        }
    }
}

static inline outcome call_point(odelet_solver *s, double x, const double *y, double *f)
{
    const int code = s->set.point(x, y, f, s->set.data);
    s->counts[ODELET_EVALUATIONS]++;
    if (code > 0) {
        mark_undefined(f, s->set.n);
    }
    return code < 0 ? give_up(s, code, x) : GOING;
}

static inline outcome call_batch(odelet_solver *s, const double *X, const double *Y, double *F)
{
    const int code = s->set.batch(X, (const double(*)[LANES])Y, (double(*)[LANES])F, s->set.data);
    s->counts[ODELET_EVALUATIONS] += LANES;
    if (code > 0) {
        mark_undefined(F, s->set.n * LANES);
    }
    return code < 0 ? give_up(s, code, X[0]) : GOING;
}

static outcome call_points(odelet_solver *s, size_t count, const double *X, const double *Y,
                           double *F)
{
    const size_t n = s->set.n;
    const double *y = Y;
    double *f = F;
    if (n > 1) { /* one component's lanes are points already */
        s->set.kernel.gauss->to_points(n, Y, s->points);
        y = s->points;
        f = s->points + n * LANES;
    }
    for (size_t k = 0; k < count; k++) {
        if (call_point(s, X[k], y + k * n, f + k * n) == FAILED) {
            return FAILED;
        }
    }
    if (n > 1) {
        s->set.kernel.gauss->from_points(n, f, F);
    }
    return GOING;
}

outcome odl_sample(odelet_solver *s, size_t count, const double *X, const double *Y, double *F)
{
    for (size_t k = 0; k < count; k += LANES) {
        const size_t at = k * s->set.n;
        const outcome result = s->set.batch
                                   ? call_batch(s, X + k, Y + at, F + at)
                                   : call_points(s, fewer(count - k, LANES), X + k, Y + at, F + at);
        if (result == FAILED) {
            return FAILED;
        }
        if (s->set.non_negative) {
            hold_at_zero(&s->set, LANES, Y + at, F + at);
        }
    }
    return GOING;
}

static outcome call_batch_once(odelet_solver *s, double x, const double *y, double *f)
{
    const size_t n = s->set.n;
    alignas(LANE_ALIGNMENT) double X[LANES];
    double *const F = s->points + n * LANES;
    s->set.kernel.gauss->spread(1, &x, X);
    s->set.kernel.gauss->spread(n, y, s->points);
    const outcome result = call_batch(s, X, s->points, F);
    for (size_t i = 0; i < n; i++) {
        f[i] = F[i * LANES];
    }
    return result;
}

outcome odl_sample_point(odelet_solver *s, double x, const double *y, double *f)
{
    const outcome result = s->set.batch ? call_batch_once(s, x, y, f) : call_point(s, x, y, f);
    if (s->set.non_negative) {
        hold_at_zero(&s->set, 1, y, f);
    }
    return result;
}
