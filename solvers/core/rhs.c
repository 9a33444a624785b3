#include "rhs.h"

void odl_rhs_lay_out(rhs *f, const problem *p, const supervision *user, report *r, arena *memory)
{
    *f = (rhs){.n = p->n,
               .point = p->point,
               .batch = p->batch,
               .system = p->system,
               .is_integral = p->y_independent,
               .kernel = p->kernel.gauss,
               .points = arena_zeros(memory, 2 * p->n * LANES),
               .lane = arena_doubles(memory, 2 * p->n),
               .budget = {.user = user},
               .report = r};
    f->context = arena_take(memory, p->system->work_bytes, 1);
    if (p->instance && f->context) {
        p->system->open(p->instance, p->kernel.name, f->context);
    }
}

void odl_rhs_start(rhs *f, void *data, double x0, double x1, const double *reached)
{
    f->data = data;
    if (f->system->begin) {
        f->system->begin(f->context, x0, x1, f->is_integral);
    } else {
        f->context = data;
    }
    f->resting.which = NULL;
    f->undefined.mend = NULL;
    f->evaluations = 0;
    f->budget = (budget){.user = f->budget.user, .pace = {.x = x0}};
    f->reached = reached;
}

/* Each component has `width` values in y and dydx. */
static void apply_constraint(const rhs *f, size_t width, const double *y, double *dydx)
{
    const constraint *const c = &f->resting;
    for (size_t at = 0; at < f->n * width; at++) {
        const size_t i = at / width;
        if (c->which[i] && y[at] * c->weight[i] <= 1 && dydx[at] * c->direction < 0) {
            dydx[at] = 0;
        }
    }
}

outcome odl_heed(rhs *f, int code, double x, double *dydx, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        dydx[i] = NAN;
    }
    return code > 0 ? GOING
                    : odl_fail(f->report, ODELET_CALLBACK_FAILED, *f->reached,
                               "f returned %d near x = %.15g; a positive value asks for a smaller "
                               "step instead",
                               code, x);
}

static inline outcome call_points(rhs *f, size_t count, const double *x, const double *y,
                                  double *dydx)
{
    const odelet_rhs point = f->point;
    void *const data = f->data;
    const size_t n = f->n;
    UNROLLED
    for (size_t k = 0; k < count; k++, y += n, dydx += n) {
        const int code = point(x[k], y, dydx, data);
        if (code != 0 && odl_heed(f, code, x[k], dydx, n) == FAILED) {
            f->evaluations += k + 1;
            return FAILED;
        }
    }
    f->evaluations += count;
    return GOING;
}

static inline outcome call_lanes(rhs *f, size_t count, const double *X, const double *Y, double *F)
{
    const size_t n = f->n;
    if (n == 1) { /* one component's lanes are points already */
        return call_points(f, count, X, Y, F);
    }
    double *const dydx = f->points + n * LANES;
    f->kernel->to_points(count, n, Y, f->points);
    const outcome result = count == LANES ? call_points(f, LANES, X, f->points, dydx)
                                          : call_points(f, count, X, f->points, dydx);
    f->kernel->from_points(count, n, dydx, F);
    return result;
}

static outcome mend_point(rhs *f, double x, const double *y, double *dydx)
{
    const fallback second = f->undefined;
    if (first_not_finite(dydx, f->n) == f->n) {
        return GOING;
    }
    f->undefined.mend = NULL;
    const outcome result = second.mend(second.self, x, y, dydx);
    f->undefined = second;
    return result;
}

static outcome mend_lanes(rhs *f, size_t count, const double *X, const double *Y, double *F)
{
    double *const y = f->lane;
    double *const dydx = f->lane + f->n;
    for (size_t k = 0; k < LANES; k++) {
        for (size_t i = 0; k < count && i < f->n; i++) {
            y[i] = Y[i * LANES + k];
            dydx[i] = F[i * LANES + k];
        }
        if (k < count && mend_point(f, X[k], y, dydx) == FAILED) {
            return FAILED;
        }
        if (first_not_finite(dydx, f->n) < f->n) { /* the rest cannot save this block */
            break;
        }
        for (size_t i = 0; i < f->n; i++) { /* the padding repeats the last point */
            F[i * LANES + k] = dydx[i];
        }
    }
    return GOING;
}

outcome odl_sample(rhs *f, size_t count, const double *X, const double *Y, double *F)
{
    outcome result = GOING;
    for (size_t k = 0; k < count && result == GOING; k += LANES) {
        const size_t at = k * f->n;
        result = f->batch ? call_batch(f, X + k, Y + at, F + at)
                          : call_lanes(f, fewer(count - k, LANES), X + k, Y + at, F + at);
        if (f->undefined.mend && result == GOING) {
            result = mend_lanes(f, fewer(count - k, LANES), X + k, Y + at, F + at);
        }
        if (f->resting.which) {
            apply_constraint(f, LANES, Y + at, F + at);
        }
    }
    return result;
}

static outcome call_batch_once(rhs *f, double x, const double *y, double *dydx)
{
    const size_t n = f->n;
    alignas(LANE_ALIGNMENT) double X[LANES];
    double *const F = f->points + n * LANES;
    for (size_t k = 0; k < LANES; k++) {
        X[k] = x;
    }
    f->kernel->spread(n, y, f->points);
    const outcome result = call_batch(f, X, f->points, F);
    for (size_t i = 0; i < n; i++) {
        dydx[i] = F[i * LANES];
    }
    return result;
}

outcome odl_sample_point(rhs *f, double x, const double *y, double *dydx)
{
    outcome result = f->batch ? call_batch_once(f, x, y, dydx) : call_points(f, 1, &x, y, dydx);
    if (f->undefined.mend && result == GOING) {
        result = mend_point(f, x, y, dydx);
    }
    if (f->resting.which) {
        apply_constraint(f, 1, y, dydx);
    }
    return result;
}
