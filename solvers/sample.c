#include "sample.h"

/* A component that is pinned at 0 does not fall. It has `width` values in y and f. */
static void hold_pinned(const odelet_solver *s, size_t width, const double *y, double *f)
{
    for (size_t at = 0; at < s->set.n * width; at++) {
        const size_t i = at / width;
        if (s->pinned[i] && y[at] * s->fr.weight[i] <= 1 && f[at] * s->course.direction < 0) {
            f[at] = 0;
        }
    }
}

outcome odl_heed(odelet_solver *s, int code, double x, double *f, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        f[i] = NAN;
    }
    return code > 0 ? GOING
                    : odl_fail(s, ODELET_CALLBACK_FAILED, s->x,
                               "f returned %d near x = %.15g; a positive value asks for a smaller "
                               "step instead",
                               code, x);
}

static inline outcome call_points(odelet_solver *s, size_t count, const double *x, const double *y,
                                  double *f)
{
    const odelet_rhs point = s->set.point;
    void *const data = s->set.data;
    const size_t n = s->set.n;
    UNROLLED
    for (size_t k = 0; k < count; k++, y += n, f += n) {
        const int code = point(x[k], y, f, data);
        if (code != 0 && odl_heed(s, code, x[k], f, n) == FAILED) {
            s->counts[ODELET_EVALUATIONS] += k + 1;
            return FAILED;
        }
    }
    s->counts[ODELET_EVALUATIONS] += count;
    return GOING;
}

static inline outcome call_lanes(odelet_solver *s, size_t count, const double *X, const double *Y,
                                 double *F)
{
    const size_t n = s->set.n;
    if (n == 1) { /* one component's lanes are points already */
        return call_points(s, count, X, Y, F);
    }
    double *const f = s->points + n * LANES;
    s->set.kernel.gauss->to_points(count, n, Y, s->points);
    const outcome result = count == LANES ? call_points(s, LANES, X, s->points, f)
                                          : call_points(s, count, X, s->points, f);
    s->set.kernel.gauss->from_points(count, n, f, F);
    return result;
}

outcome odl_sample(odelet_solver *s, size_t count, const double *X, const double *Y, double *F)
{
    outcome result = GOING;
    for (size_t k = 0; k < count && result == GOING; k += LANES) {
        const size_t at = k * s->set.n;
        result = s->set.batch ? call_batch(s, X + k, Y + at, F + at)
                              : call_lanes(s, fewer(count - k, LANES), X + k, Y + at, F + at);
        if (s->any_pinned) {
            hold_pinned(s, LANES, Y + at, F + at);
        }
    }
    return result;
}

static outcome call_batch_once(odelet_solver *s, double x, const double *y, double *f)
{
    const size_t n = s->set.n;
    alignas(LANE_ALIGNMENT) double X[LANES];
    double *const F = s->points + n * LANES;
    for (size_t k = 0; k < LANES; k++) {
        X[k] = x;
    }
    s->set.kernel.gauss->spread(n, y, s->points);
    const outcome result = call_batch(s, X, s->points, F);
    for (size_t i = 0; i < n; i++) {
        f[i] = F[i * LANES];
    }
    return result;
}

outcome odl_sample_point(odelet_solver *s, double x, const double *y, double *f)
{
    const outcome result = s->set.batch ? call_batch_once(s, x, y, f) : call_points(s, 1, &x, y, f);
    if (s->any_pinned) {
        hold_pinned(s, 1, y, f);
    }
    return result;
}
