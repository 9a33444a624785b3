/* A sparse LU that runs a Radau element's complex systems side by side in the lanes. They differ
 * only on the diagonal, so one pattern serves them all. The pivots are on the diagonal. The shifts'
 * imaginary parts make a small one rare, and ode/systems.c turns to row exchanges if need be. */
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

/* Eliminates the row at `place`, which is spread out in lu->row, with the rows above it. */
INLINE void eliminate_row(const elimination *plan, pairs *entries, pairs *row, size_t place)
{
    const uint32_t *const column = plan->column;
    const size_t diagonal = plan->diagonal[place];
    for (size_t at = plan->row_start[place]; at < diagonal; at++) {
        const size_t k = column[at];
        const size_t upper_end = plan->row_start[k + 1];
        pairs multiplier = row[k];
        multiply(&multiplier, &entries[plan->diagonal[k]]);
        entries[at] = multiplier;
        for (size_t u = plan->diagonal[k] + 1; u < upper_end; u++) {
            subtract_product(&row[column[u]], &multiplier, &entries[u]);
        }
    }
    invert(&entries[diagonal], &row[place]);
    const size_t end = plan->row_start[place + 1];
    for (size_t at = diagonal + 1; at < end; at++) {
        entries[at] = row[column[at]];
    }
}

static bool factor(const lane_factors *lu, const size_t *row_start, const uint32_t *column,
                   const double *value, const double *shift, double q)
{
    const elimination plan = *lu->plan; /* a copy, which the stores cannot alias */
    pairs *const entries = (pairs *)lu->entries;
    pairs *const row = (pairs *)lu->row;
    bool regular = true;
    for (size_t place = 0; place < plan.n; place++) {
        const size_t i = plan.unknown[place];
        for (size_t at = plan.row_start[place], end = plan.row_start[place + 1]; at < end; at++) {
            row[plan.column[at]] = (pairs){{0}, {0}};
        }
        for (size_t at = row_start[i], end = row_start[i + 1]; at < end; at++) {
            row[plan.place[column[at]]].re = (quad){0} - q * value[at];
        }
        row[place] =
            (pairs){row[place].re + ((const pairs *)shift)->re, ((const pairs *)shift)->im};
        eliminate_row(&plan, entries, row, place);
        const double size = size_of(&entries[plan.diagonal[place]]);
        regular &= size > 0 && size <= DBL_MAX;
    }
    return regular;
}

/* sum -= the entries from `at` to `end` times the values in their columns. Four separate sums keep
 * the chain of additions short. */
INLINE void subtract_dot(pairs *sum, const pairs *entries, const uint32_t *column, size_t at,
                         size_t end, ptrdiff_t step, const pairs *values)
{
    pairs crossed = {{0}, {0}};
    for (; at != end; at += (size_t)step) {
        const pairs *const a = &entries[at];
        const pairs *const b = &values[column[at]];
        sum->re -= a->re * b->re;
        sum->im -= a->re * b->im;
        crossed.re += a->im * b->im;
        crossed.im -= a->im * b->re;
    }
    *sum = (pairs){sum->re + crossed.re, sum->im + crossed.im};
}

/* Each row is summed toward the diagonal, so that the newest value is needed last. */
static void solve(const lane_factors *lu, double *W)
{
    const elimination plan = *lu->plan;
    const pairs *const entries = (const pairs *)lu->entries;
    pairs *const w = (pairs *)W;
    pairs *const known = (pairs *)lu->row;
    for (size_t place = 0; place < plan.n; place++) {
        pairs sum = w[plan.unknown[place]];
        subtract_dot(&sum, entries, plan.column, plan.row_start[place], plan.diagonal[place], 1,
                     known);
        known[place] = sum;
    }
    for (size_t place = plan.n; place-- > 0;) {
        const size_t diagonal = plan.diagonal[place];
        pairs sum = known[place];
        subtract_dot(&sum, entries, plan.column, plan.row_start[place + 1] - 1, diagonal, -1,
                     known);
        multiply(&sum, &entries[diagonal]);
        known[place] = w[plan.unknown[place]] = sum;
    }
}

extern const lu_kernels KERNEL_NAME(odl_lu);
const lu_kernels KERNEL_NAME(odl_lu) = {factor, solve};
