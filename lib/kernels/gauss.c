/* Kernels of the paper's element. */
#include "element/basis.h"
#include "kernel.h"
#include "lanes.h"

/* Runs `body` with the node count as a constant, where it is one that the solver picks itself. */
#define WITH_NODE_COUNT(M, body, ...)                                                              \
    ((M) == LANES       ? body(LANES, __VA_ARGS__)                                                 \
     : (M) == 2 * LANES ? body(2 * LANES, __VA_ARGS__)                                             \
                        : body(M, __VA_ARGS__))

INLINE size_t blocks_of(size_t M)
{
    return (M + LANES - 1) / LANES;
}

static void place(const node_set *nodes, const chart *map, double lowest, double highest, double *X)
{
    for (size_t k = 0; k < nodes->blocks * LANES; k += LANES) {
        const lanes x =
            plus(all(map->from), plus_scaled(all(map->low), load(nodes->t + k), map->q));
        const lanes raised = maximum(x, all(lowest));
        store(X + k, scaled(maximum(scaled(raised, -1), all(-highest)), -1));
    }
}

/* u_mu at t, less its value at the offset: which for mu >= 2 is 0 at either end. Members from
 * `terms` on are 0, so that no loop depends on that number. */
INLINE void tabulate_u(size_t count, size_t terms, lanes t, double offset, lanes *u)
{
    const lanes tau = minus(t, all(1));
    const lanes square = times(t, t);
    lanes older = scaled(square, 0.5);
    lanes last = times(square, scaled(minus(t, all(3)), 1.0 / 6));
    u[0] = minus(older, all(offset));
    u[1] = plus(last, all(offset * (1.0 / 3)));
    UNROLLED
    for (size_t mu = 2; mu < count; mu++) {
        static const recurrence none = {0, 0};
        const recurrence *const step = mu < terms ? &odl_recurrence[BASIS_U][mu] : &none;
        u[mu] = minus(times(scaled(tau, step->rise), last), scaled(older, step->fall));
        older = last;
        last = u[mu];
    }
}

INLINE void seed_terms(size_t count, const frame *fr, const node_set *nodes,
                       const seed_source *source)
{
    const element from = *source->from;
    const size_t n = fr->n;
    const double *const start = fr->start.value;
    double *Y = fr->Y;
    for (size_t block = 0; block < nodes->blocks; block++) {
        const lanes along = scaled(load(nodes->t + block * LANES), source->ratio);
        lanes u[MOST_NODES];
        tabulate_u(count, source->terms, plus(along, all(source->offset)), source->offset, u);
        for (size_t i = 0; i < n; i++, Y += LANES) {
            const double *const B = from.B + i * from.stride;
            lanes rise = scaled(along, from.slope[i]);
            UNROLLED
            for (size_t mu = 0; mu < count; mu++) {
                rise = plus_scaled(rise, u[mu], B[mu]);
            }
            store(Y, plus(rise, all(start[i])));
        }
    }
}

static void seed(const frame *fr, const node_set *nodes, const seed_source *source)
{
    if (source->from->count == LANES) {
        seed_terms(LANES, fr, nodes, source);
    } else if (source->from->count == LANES - 1) { /* Radau's, of LANES nodes */
        seed_terms(LANES - 1, fr, nodes, source);
    } else {
        seed_terms(source->terms, fr, nodes, source);
    }
}

/* One block of a table's matrix times a component's node slopes and its slope at the start. */
INLINE lanes apply(size_t M, const double *matrix, const frame *fr, size_t i, size_t block)
{
    const size_t height = blocks_of(M) * LANES;
    const double *const columns = matrix + block * LANES;
    return plus_product(scaled(load(columns + M * height), fr->start.f[i]), columns, height,
                        fr->F + i * LANES, fr->n * LANES, M);
}

INLINE tally sweep_component(size_t M, const frame *fr, const gauss_table *table, double q,
                             size_t i, tally change)
{
    for (size_t block = 0; block < blocks_of(M); block++) {
        double *const Y = fr->Y + (block * fr->n + i) * LANES;
        const lanes next =
            plus_scaled(all(fr->start.value[i]), apply(M, table->to_values, fr, i, block), q);
        change = tallied(change, minus(next, load(Y)), fr->weight[i]);
        store(Y, next);
    }
    return change;
}

/* F_i += sign gain Y_source. Done with -1 before the source moves and +1 after, it hands a link its
 * source's new values, and at the fixed point it changes nothing even if the link is wrong. */
INLINE void follow(size_t M, const frame *fr, chain_link link, double sign)
{
    for (size_t block = 0; block < blocks_of(M); block++) {
        double *const F = fr->F + (block * fr->n + link.component) * LANES;
        store(F, plus_scaled(load(F), load(fr->Y + (block * fr->n + link.source) * LANES),
                             sign * link.gain));
    }
}

INLINE double sweep_nodes(size_t M, const frame *shared, const gauss_table *table, double q)
{
    const frame fr = *shared; /* a copy, which the stores cannot alias */
    tally change = {0};
    if (fr.unlinked == fr.n) {
        for (size_t i = 0; i < fr.n; i++) {
            change = sweep_component(M, &fr, table, q, i, change);
        }
        return tally_result(change);
    }
    for (size_t k = fr.unlinked; k < fr.n; k++) {
        follow(M, &fr, fr.order[k], -1);
    }
    for (size_t k = 0; k < fr.unlinked; k++) {
        change = sweep_component(M, &fr, table, q, fr.order[k].component, change);
    }
    for (size_t k = fr.unlinked; k < fr.n; k++) {
        follow(M, &fr, fr.order[k], 1);
        change = sweep_component(M, &fr, table, q, fr.order[k].component, change);
    }
    return tally_result(change);
}

/* Out of line, so that the usual case does not pay for their registers on every sweep. */
__attribute__((noinline)) static double sweep_others(const frame *fr, const gauss_table *table,
                                                     double q)
{
    return sweep_nodes(table->nodes.count, fr, table, q);
}

static double sweep(const frame *fr, const gauss_table *table, double q)
{
    return table->nodes.count == LANES ? sweep_nodes(LANES, fr, table, q)
                                       : sweep_others(fr, table, q);
}

INLINE double gauss_sum(size_t M, const frame *fr, const gauss_table *table, size_t i)
{
    lanes whole_blocks = all(0);
    for (size_t k = 0; k + LANES <= M; k += LANES) {
        whole_blocks = plus(whole_blocks,
                            times(load(table->weight + k), load(fr->F + node_index(fr->n, i, k))));
    }
    double sum = sum_of(whole_blocks);
    for (size_t k = M - M % LANES; k < M; k++) { /* the padding may be stale */
        sum += table->weight[k] * fr->F[node_index(fr->n, i, k)];
    }
    return sum;
}

INLINE double finish_nodes(size_t M, const frame *fr, const gauss_table *table, double q)
{
    double digits = 0;
    for (size_t i = 0; i < fr->n; i++) {
        step_value(fr, i, q * gauss_sum(M, fr, table, i));
        digits = larger(digits, weigh_by_ends(fr, i));
    }
    return digits;
}

static void finish(frame *fr, const gauss_table *table, double q)
{
    set_precision(fr, WITH_NODE_COUNT(table->nodes.count, finish_nodes, fr, table, q));
}

INLINE residuals expand_nodes(size_t M, const frame *shared, const gauss_table *table, double q,
                              element *e, double *sizes)
{
    const frame fr = *shared;
    const element out = *e;
    for (size_t block = 0; block < blocks_of(M); block++) {
        lanes largest = all(0);
        for (size_t i = 0; i < fr.n; i++) {
            const lanes B = scaled(apply(M, table->to_B, &fr, i, block), q);
            store(out.B + i * out.stride + block * LANES, B);
            largest = maximum(largest, scaled(magnitude(B), fr.weight[i]));
        }
        store(sizes + block * LANES, largest);
    }
    double largest = 0;
    double sum = 0;
    for (size_t i = 0; i < fr.n; i++) {
        out.start[i] = fr.start.value[i];
        out.slope[i] = q * fr.start.f[i];
        const double residual = fabs(q * (fr.end.f[i] - fr.start.f[i]) - 2 * out.B[i * out.stride]);
        largest = larger(largest, residual * fr.weight[i]);
        sum += residual + 0 * fr.end.value[i];
    }
    e->count = M;
    /* s_mu = (P_(mu+1) - P_(mu-1)) / (2 mu + 1) */
    return (residuals){sum <= DBL_MAX ? largest : (double)NAN, sizes[M - 1] / (double)(2 * M - 1)};
}

static residuals expand(const frame *fr, const gauss_table *table, double q, element *e,
                        double *sizes)
{
    return WITH_NODE_COUNT(table->nodes.count, expand_nodes, fr, table, q, e, sizes);
}

static void values_between(const frame *fr, const gauss_table *table, const element *e)
{
    for (size_t i = 0; i < fr->n; i++) {
        const lanes rise = plus_product(scaled(load(table->between.t), e->slope[i]),
                                        table->u_between, LANES, e->B + i * LANES, LANES, LANES);
        lanes values = plus(rise, all(e->start[i]));
        values.part[PARTS - 1][WIDTH - 1] = fr->end.value[i];
        store(fr->Y + i * LANES, values);
    }
}

static defects defects_between(const frame *fr, const gauss_table *table, const element *e)
{
    lanes largest = all(0);
    lanes sum = all(0);
    for (size_t i = 0; i < fr->n; i++) {
        const lanes slopes =
            plus_product(all(e->slope[i]), table->s_between, LANES, e->B + i * LANES, LANES, LANES);
        const lanes defect = magnitude(plus_scaled(slopes, load(fr->F + i * LANES), -e->map.q));
        largest = maximum(largest, scaled(defect, fr->weight[i]));
        sum = plus(sum, plus_scaled(defect, load(fr->Y + i * LANES), 0));
        fr->end.f[i] = fr->F[i * LANES + LANES - 1];
    }
    const tally none = {0};
    return (defects){tally_result(tallied(none, largest, 1)) + 0 * sum_of(sum),
                     largest.part[PARTS - 1][WIDTH - 1]};
}

static void spread(size_t n, const double *point, double *block)
{
    for (size_t i = 0; i < n; i++) {
        store(block + i * LANES, all(point[i]));
    }
}

INLINE void scatter(size_t count, size_t n, const double *block, double *points)
{
    for (size_t i = 0; i < n; i++) {
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            points[k * n + i] = block[i * LANES + k];
        }
    }
}

/* Through registers: a vector load would wait for scalar stores to reach the cache. */
INLINE void gather(size_t count, size_t n, const double *points, double *block)
{
    for (size_t i = 0; i < n; i++) {
        lanes gathered = all(0);
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            gathered.part[k / WIDTH][k % WIDTH] = points[k * n + i];
        }
        store(block + i * LANES, gathered);
    }
}

static void to_points(size_t count, size_t n, const double *block, double *points)
{
    count <= PAIRS ? scatter(PAIRS, n, block, points) : scatter(LANES, n, block, points);
}

static void from_points(size_t count, size_t n, const double *points, double *block)
{
    count <= PAIRS ? gather(PAIRS, n, points, block) : gather(LANES, n, points, block);
}

extern const gauss_kernels KERNEL_NAME(odl_gauss);
const gauss_kernels KERNEL_NAME(odl_gauss) = {place,     seed,           sweep,           finish,
                                              expand,    values_between, defects_between, spread,
                                              to_points, from_points};
