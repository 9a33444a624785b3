/* Kernels of the Radau element: Newton's transforms, and an LU that runs the element's complex
 * systems side by side in the lanes. */
#include "kernel.h"
#include "lanes.h"

#define WITH_NODE_COUNT(M, body, ...)                                                              \
    ((M) == 4 ? body(4, __VA_ARGS__) : (M) == 6 ? body(6, __VA_ARGS__) : body(LANES, __VA_ARGS__))

INLINE lanes apply(size_t M, const double *matrix, const double *v)
{
    return product(matrix, LANES, v, 0, M);
}

static void rises(const frame *fr, double *Z)
{
    for (size_t i = 0; i < fr->n; i++) {
        store(Z + i * LANES, minus(load(fr->Y + i * LANES), all(fr->start.value[i])));
    }
}

INLINE void residual_nodes(size_t M, const frame *fr, const radau_table *table, double q,
                           const double *Z, double *W)
{
    const size_t end = fr->n * LANES;
    const double *const F = fr->F;
    /* Formed before the transform, whose condition then costs no accuracy. */
    for (size_t at = 0; at < end; at += LANES) {
        store(W + at, minus(scaled(load(F + at), q), apply(M, table->to_slopes, Z + at)));
    }
    for (size_t at = 0; at < end; at += LANES) {
        store(W + at, apply(M, table->to_pairs, W + at));
    }
}

static void residual(const frame *fr, const radau_table *table, double q, const double *Z,
                     double *W)
{
    WITH_NODE_COUNT(table->nodes.count, residual_nodes, fr, table, q, Z, W);
}

INLINE double update_nodes(size_t M, const frame *shared, const radau_table *table, const double *W,
                           double *Z)
{
    const frame fr = *shared;
    tally change = {0};
    for (size_t i = 0; i < fr.n; i++) {
        const size_t at = i * LANES;
        const lanes step = plus(product(table->from_pairs, 2 * LANES, W + at, 0, M / 2),
                                product(table->from_pairs + LANES, 2 * LANES, W + at + PAIRS, 0,
                                        M / 2));
        const lanes next = plus(load(Z + at), step);
        store(Z + at, next);
        store(fr.Y + at, plus(next, all(fr.start.value[i])));
        change = tallied(change, step, fr.weight[i]);
    }
    return tally_result(change);
}

static double update(const frame *fr, const radau_table *table, const double *W, double *Z)
{
    return WITH_NODE_COUNT(table->nodes.count, update_nodes, fr, table, W, Z);
}

INLINE void expand_nodes(size_t M, const frame *shared, const radau_table *table, const double *Z,
                         element *e, double *sizes, double *W)
{
    const frame fr = *shared;
    lanes largest = all(0);
    for (size_t i = 0; i < fr.n; i++) {
        const size_t at = i * LANES;
        double *const B = e->B + i * e->stride;
        store(B, apply(M, table->to_B, Z + at));
        largest = maximum(largest, scaled(magnitude(load(B)), fr.weight[i]));
        e->start[i] = fr.start.value[i];
        e->slope[i] = B[M - 1];
        store(fr.Y + at, plus(apply(M, table->to_check_values, Z + at), all(fr.start.value[i])));
        store(W + at, apply(M, table->to_check_slopes, Z + at));
    }
    store(sizes, largest);
    e->count = M - 1;
}

static void expand(const frame *fr, const radau_table *table, const double *Z, element *e,
                   double *sizes, double *W)
{
    WITH_NODE_COUNT(table->nodes.count, expand_nodes, fr, table, Z, e, sizes, W);
}

/* ---- PAIRS complex numbers at a time ---- */

typedef double quad __attribute__((vector_size(PAIRS * sizeof(double)), may_alias));

typedef struct __attribute__((may_alias)) {
    quad re, im;
} pairs;

/* These go by pointer: without AVX, passing a quad by value has no settled convention. */
INLINE void multiply(pairs *a, const pairs *b)
{
    *a = (pairs){a->re * b->re - a->im * b->im, a->re * b->im + a->im * b->re};
}

INLINE void subtract_product(pairs *from, const pairs *a, const pairs *b)
{
    *from = (pairs){(from->re + a->im * b->im) - a->re * b->re,
                    (from->im - a->im * b->re) - a->re * b->im};
}

INLINE void exchange(pairs *a, pairs *b)
{
    const pairs kept = *a;
    *a = *b;
    *b = kept;
}

INLINE double squared_size(const pairs *a)
{
    const quad each = a->re * a->re + a->im * a->im;
    return (each[0] + each[2]) + (each[1] + each[3]);
}

static void assemble(const band *shape, const double *J, const pairs *shift, double q,
                     const band *lu_shape, pairs *lu)
{
    for (size_t i = 0; i < shape->n; i++) {
        pairs *const row = lu + band_index(lu_shape, i, 0);
        const double *const J_row = J + band_index(shape, i, 0);
        const size_t filled = band_end(shape, i);
        for (size_t j = band_begin(shape, i); j < band_end(lu_shape, i); j++) {
            row[j] = (pairs){(quad){0} - (j < filled ? q * J_row[j] : 0), {0}};
        }
        row[i] = (pairs){row[i].re + shift->re, shift->im};
    }
}

/* The lanes differ only on the diagonal, so one choice of row serves them all. */
static size_t choose_pivot(const band *shape, const pairs *lu, size_t k, size_t rows_end)
{
    /* Keeping a diagonal that is within a factor 10 of the best keeps the zeros too. */
    const double preference = 100;
    size_t best = k;
    double best_size = preference * squared_size(lu + band_index(shape, k, k));
    for (size_t i = k + 1; i < rows_end; i++) {
        const double size = squared_size(lu + band_index(shape, i, k));
        if (size > best_size) {
            best = i;
            best_size = size;
        }
    }
    return best;
}

/* Leaves the reciprocal on the diagonal and the multipliers below it. */
static bool eliminate(const band *shape, pairs *lu, size_t k, size_t rows_end)
{
    pairs *const pivot_row = lu + band_index(shape, k, 0);
    const size_t columns_end = band_end(shape, k);
    const pairs pivot = pivot_row[k];
    const quad scale = 1 / (pivot.re * pivot.re + pivot.im * pivot.im);
    const pairs reciprocal = {pivot.re * scale, -pivot.im * scale};
    pivot_row[k] = reciprocal;

    for (size_t i = k + 1; i < rows_end; i++) {
        pairs *const row = lu + band_index(shape, i, 0);
        if (row[k].re[0] == 0 && squared_size(&row[k]) == 0) {
            continue; /* most of a chemical Jacobian */
        }
        multiply(&row[k], &reciprocal);
        const pairs multiplier = row[k];
        for (size_t j = k + 1; j < columns_end; j++) {
            subtract_product(&row[j], &multiplier, &pivot_row[j]);
        }
    }
    const double size = squared_size(&reciprocal);
    return size > 0 && size <= DBL_MAX;
}

static bool factor(const band *shape, const double *J, const double *shift, double q,
                   const band *lu_shape, double *storage, int *pivots)
{
    const band local = *lu_shape;
    pairs *const lu = (pairs *)storage;
    assemble(shape, J, (const pairs *)shift, q, &local, lu);
    for (size_t k = 0; k < local.n; k++) {
        const size_t rows_end = fewer(k + local.lower + 1, local.n);
        const size_t best = choose_pivot(&local, lu, k, rows_end);
        pivots[k] = (int)best;
        for (size_t j = k; best != k && j < band_end(&local, k); j++) {
            exchange(lu + band_index(&local, k, j), lu + band_index(&local, best, j));
        }
        if (!eliminate(&local, lu, k, rows_end)) {
            return false;
        }
    }
    return true;
}

static void solve(const band *lu_shape, const double *storage, const int *pivots, double *W)
{
    const band shape = *lu_shape;
    const pairs *const lu = (const pairs *)storage;
    pairs *const w = (pairs *)W;
    for (size_t k = 0; k + 1 < shape.n; k++) {
        if ((size_t)pivots[k] != k) {
            exchange(&w[k], &w[pivots[k]]);
        }
        const pairs known = w[k];
        const size_t rows_end = fewer(k + shape.lower + 1, shape.n);
        for (size_t i = k + 1; i < rows_end; i++) {
            subtract_product(&w[i], lu + band_index(&shape, i, k), &known);
        }
    }
    for (size_t i = shape.n; i-- > 0;) {
        const pairs *const row = lu + band_index(&shape, i, 0);
        pairs sum = w[i];
        for (size_t j = band_end(&shape, i) - 1; j > i; j--) { /* the newest value last */
            subtract_product(&sum, &row[j], &w[j]);
        }
        multiply(&sum, &row[i]);
        w[i] = sum;
    }
}

extern const radau_kernels KERNEL_NAME(odl_radau);
const radau_kernels KERNEL_NAME(odl_radau) = {rises, residual, update, expand, factor, solve};
