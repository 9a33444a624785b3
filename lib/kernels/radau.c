/* Kernels of the Radau element: Newton's residual and transforms. */
#include "kernel.h"
#include "lanes.h"

#define WITH_NODE_COUNT(M, body, ...)                                                              \
    ((M) == 4 ? body(4, __VA_ARGS__) : (M) == 6 ? body(6, __VA_ARGS__) : body(LANES, __VA_ARGS__))

INLINE lanes apply(size_t M, const double *matrix, const double *v)
{
    return product(matrix, LANES, v, M);
}

static void begin(const frame *fr, double *Z, double *R)
{
    for (size_t i = 0; i < fr->n; i++) {
        store(Z + i * LANES, minus(load(fr->Y + i * LANES), all(fr->start.value[i])));
        store(R + i * LANES, all(0));
    }
}

INLINE double residual_nodes(size_t M, const frame *shared, const radau_table *table, double q,
                             const double *Z, double *R, double *W)
{
    const frame fr = *shared;
    tally stagnant = {0};
    /* Formed before the transform, whose condition then costs no accuracy. */
    for (size_t i = 0; i < fr.n; i++) {
        const size_t at = i * LANES;
        const lanes next = minus(scaled(load(fr.F + at), q), apply(M, table->to_slopes, Z + at));
        const lanes excess = plus_scaled(magnitude(next), magnitude(load(R + at)), -0.5);
        stagnant =
            tallied(stagnant, maximum(times(excess, load(table->is_node)), all(0)), fr.weight[i]);
        store(R + at, next);
    }
    for (size_t at = 0; at < fr.n * LANES; at += LANES) {
        store(W + at, apply(M, table->to_pairs, R + at));
    }
    return tally_result(stagnant);
}

static double residual(const frame *fr, const radau_table *table, double q, const double *Z,
                       double *R, double *W)
{
    return WITH_NODE_COUNT(table->nodes.count, residual_nodes, fr, table, q, Z, R, W);
}

INLINE double update_nodes(size_t M, const frame *shared, const radau_table *table, const double *W,
                           double *Z, double *dZ)
{
    const frame fr = *shared;
    tally change = {0};
    for (size_t i = 0; i < fr.n; i++) {
        const size_t at = i * LANES;
        const lanes step =
            plus(product(table->from_pairs, 2 * LANES, W + at, M / 2),
                 product(table->from_pairs + LANES, 2 * LANES, W + at + PAIRS, M / 2));
        const lanes next = plus(load(Z + at), step);
        store(dZ + at, step);
        store(Z + at, next);
        store(fr.Y + at, plus(next, all(fr.start.value[i])));
        change = tallied(change, step, fr.weight[i]);
    }
    return tally_result(change);
}

static double update(const frame *fr, const radau_table *table, const double *W, double *Z,
                     double *dZ)
{
    return WITH_NODE_COUNT(table->nodes.count, update_nodes, fr, table, W, Z, dZ);
}

INLINE void expand_nodes(size_t M, const frame *shared, const radau_table *table, const double *Z,
                         element *e, double *sizes)
{
    const frame fr = *shared;
    const element out = *e;
    const double per_x = 1 / out.map.q;
    lanes largest = all(0);
    for (size_t i = 0; i < fr.n; i++) {
        double *const B = out.B + i * out.stride;
        store(B, apply(M, table->to_B, Z + i * LANES));
        largest = maximum(largest, scaled(magnitude(load(B)), fr.weight[i]));
        out.start[i] = fr.start.value[i];
        out.slope[i] = B[M - 1];
        fr.end.f[i] = (B[M - 1] + 2 * B[0]) * per_x; /* eq. 11 */
    }
    store(sizes, largest);
    e->count = M - 1;
}

static void expand(const frame *fr, const radau_table *table, const double *Z, element *e,
                   double *sizes)
{
    WITH_NODE_COUNT(table->nodes.count, expand_nodes, fr, table, Z, e, sizes);
}

static void at_checks(const frame *fr, const radau_table *table, const double *Z, double *W)
{
    const size_t M = table->nodes.count;
    for (size_t i = 0; i < fr->n; i++) {
        const size_t at = i * LANES;
        store(fr->Y + at, plus(apply(M, table->to_check_values, Z + at), all(fr->start.value[i])));
        store(W + at, apply(M, table->to_check_slopes, Z + at));
    }
}

static double largest_miss(const frame *fr, const double *row, const double *Z,
                           const double *target)
{
    double largest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double value = sum_of(times(load(row), load(Z + i * LANES)));
        largest = larger(fabs(value - target[i]) * fr->weight[i], largest);
    }
    return largest;
}

extern const radau_kernels KERNEL_NAME(odl_radau);
const radau_kernels KERNEL_NAME(odl_radau) = {begin,  residual,  update,
                                              expand, at_checks, largest_miss};
