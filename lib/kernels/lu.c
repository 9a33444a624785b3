/* A sparse LU with row exchanges that runs a Radau element's complex systems side by side in the
 * lanes. They differ only on the diagonal, so one pattern and one choice of pivots serve them all.
 * Entries outside the pattern are never read, and hold anything. */
#include "kernel.h"
#include "lanes.h"

typedef double quad __attribute__((vector_size(PAIRS * sizeof(double)), may_alias));
typedef int64_t quad_bits __attribute__((vector_size(PAIRS * sizeof(double))));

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

/* Nothing here is squared as it stands, since units may differ by more than 1e154. */
#define MAGNITUDES(a)                                                                              \
    ((quad)((quad_bits)(a)->re & INT64_MAX) + (quad)((quad_bits)(a)->im & INT64_MAX))

INLINE double size_of(const pairs *a)
{
    const quad each = MAGNITUDES(a);
    return (each[0] + each[2]) + (each[1] + each[3]);
}

INLINE void invert(pairs *inverse, const pairs *a)
{
    /* The power of two that brings each number near 1, by negating its exponent. */
    const int64_t exponent = INT64_C(0x7ff) << 52;
    const quad unit = (quad)((INT64_C(0x7fe) << 52) - ((quad_bits)MAGNITUDES(a) & exponent));
    const quad re = a->re * unit;
    const quad im = a->im * unit;
    const quad scale = unit / (re * re + im * im);
    *inverse = (pairs){re * scale, -im * scale};
}

INLINE size_t lowest_bit(uint64_t set)
{
    return (size_t)__builtin_ctzll(set);
}

INLINE pairs *entry(const lane_factors *lu, size_t i, size_t j)
{
    return (pairs *)lu->rows +
           ((i & lu->row_mask) * (lu->shape.step + 1) + lu->shape.first + j - i);
}

/* Until its own step, a row's `right` holds its pattern from the column being eliminated on. */
INLINE void assemble_row(const band *shape, const double *J, const pairs *shift, double q,
                         const lane_factors *lu, size_t i)
{
    lu_step *const steps = lu->steps;
    const double *const J_row = J + band_index(shape, steps[i].unknown, 0);
    const size_t begin = band_begin(shape, i);
    for (uint64_t rest = steps[i].pattern; rest; rest &= rest - 1) {
        const size_t j = begin + lowest_bit(rest);
        *entry(lu, i, j) = (pairs){(quad){0} - q * J_row[steps[j].unknown], {0}};
    }
    *entry(lu, i, i) = (pairs){entry(lu, i, i)->re + shift->re, shift->im};
    steps[i].right = steps[i].pattern;
}

/* False if the column is empty. */
INLINE bool bring_up_pivot(const lane_factors *lu, size_t k, size_t rows_end)
{
    /* Keeping a diagonal that is within a factor 10 of the best keeps the zeros too. */
    const double preference = 10;
    lu_step *const steps = lu->steps;
    size_t best = k;
    double best_size = steps[k].right & 1 ? preference * size_of(entry(lu, k, k)) : 0;
    for (size_t i = k + 1; i < rows_end; i++) {
        if ((steps[i].right & 1) && size_of(entry(lu, i, k)) > best_size) {
            best = i;
            best_size = size_of(entry(lu, i, k));
        }
    }
    steps[k].pivot = (uint32_t)best;
    if (best != k) {
        const uint64_t kept = steps[k].right;
        for (uint64_t rest = kept | steps[best].right; rest; rest &= rest - 1) {
            exchange(entry(lu, k, k + lowest_bit(rest)), entry(lu, best, k + lowest_bit(rest)));
        }
        steps[k].right = steps[best].right;
        steps[best].right = kept;
    }
    return steps[k].right & 1;
}

/* row -= multiplier times the packed entries, which lie where `right` says. */
INLINE void subtract_row(pairs *row, uint64_t pattern, const pairs *multiplier, const pairs *packed,
                         uint64_t right)
{
    const pairs factor = *multiplier;
    for (uint64_t rest = right & ~pattern; rest; rest &= rest - 1) {
        row[lowest_bit(rest)] = (pairs){{0}, {0}};
    }
    for (uint64_t rest = right; rest; rest &= rest - 1) {
        subtract_product(&row[lowest_bit(rest)], &factor, packed++);
    }
}

/* Appends the multipliers to `lower`, and the pivot's reciprocal and its row to `upper`. */
INLINE bool eliminate(const lane_factors *lu, size_t k, size_t rows_end, pairs **lower,
                      pairs **upper)
{
    lu_step *const steps = lu->steps;
    const pairs *const pivot = entry(lu, k, k);
    pairs reciprocal;
    invert(&reciprocal, pivot);
    const uint64_t right = steps[k].right & ~UINT64_C(1);
    *(*upper)++ = reciprocal;
    const pairs *const packed = *upper;
    for (uint64_t rest = right; rest; rest &= rest - 1) {
        *(*upper)++ = pivot[lowest_bit(rest)];
    }
    uint64_t below = 0;
    for (size_t i = k + 1; i < rows_end; i++) {
        uint64_t pattern = steps[i].right;
        if (pattern & 1) {
            pairs *const multiplier = (*lower)++;
            *multiplier = *entry(lu, i, k);
            multiply(multiplier, &reciprocal);
            subtract_row(entry(lu, i, k), pattern, multiplier, packed, right);
            pattern |= right;
            below |= UINT64_C(1) << (i - k);
        }
        steps[i].right = pattern >> 1;
    }
    steps[k].below = below;
    steps[k].right = right;
    const double size = size_of(&reciprocal);
    return size > 0 && size <= DBL_MAX;
}

static bool factor(const band *shared_shape, const double *J, const double *shift, double q,
                   lane_factors *shared)
{
    const band shape = *shared_shape; /* copies, which the stores cannot alias */
    const lane_factors lu = *shared;
    pairs *lower = (pairs *)lu.lower;
    pairs *upper = (pairs *)lu.upper;
    size_t rows_end = 0;
    for (size_t k = 0; k < shape.n; k++) {
        for (; rows_end < fewer(k + shape.lower + 1, shape.n); rows_end++) {
            assemble_row(&shape, J, (const pairs *)shift, q, &lu, rows_end);
        }
        if (!bring_up_pivot(&lu, k, rows_end) || !eliminate(&lu, k, rows_end, &lower, &upper)) {
            return false;
        }
    }
    shared->upper_end = (const double *)upper;
    return true;
}

static void solve(const lane_factors *lu, double *W)
{
    const size_t n = lu->shape.n;
    const lu_step *const steps = lu->steps;
    const pairs *lower = (const pairs *)lu->lower;
    const pairs *upper = (const pairs *)lu->upper_end;
    pairs *const w = (pairs *)W;
    for (size_t k = 0; k + 1 < n; k++) {
        pairs *const here = &w[steps[k].unknown];
        if (steps[k].pivot != k) {
            exchange(here, &w[steps[steps[k].pivot].unknown]);
        }
        const pairs known = *here;
        for (uint64_t rest = steps[k].below; rest; rest &= rest - 1) {
            subtract_product(&w[steps[k + lowest_bit(rest)].unknown], lower++, &known);
        }
    }
    for (size_t k = n; k-- > 0;) {
        pairs sum = w[steps[k].unknown];
        /* From the right, so that the newest value is needed last. */
        for (uint64_t rest = steps[k].right; rest;) {
            const size_t bit = 63 - (size_t)__builtin_clzll(rest);
            subtract_product(&sum, --upper, &w[steps[k + bit].unknown]);
            rest ^= UINT64_C(1) << bit;
        }
        multiply(&sum, --upper);
        w[steps[k].unknown] = sum;
    }
}

extern const lu_kernels KERNEL_NAME(odl_lu);
const lu_kernels KERNEL_NAME(odl_lu) = {factor, solve};
