/* Eight doubles as one value, in as many registers as the instruction set needs. Only the kernel
 * sources include this: each is compiled once per instruction set, with KERNEL_SUFFIX set. */
#ifndef ODELET_LANES_H
#define ODELET_LANES_H

#include "element/tables.h"
#include "scalar/scalar.h"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

#define KERNEL_JOIN(name, suffix) name##_##suffix
#define KERNEL_EXPAND(name, suffix) KERNEL_JOIN(name, suffix)
#define KERNEL_NAME(name) KERNEL_EXPAND(name, KERNEL_SUFFIX)

/* Inlining is what turns a node count into a constant and unrolls the products. */
#define INLINE static inline __attribute__((always_inline))

#if defined(__AVX512F__)
#define WIDTH 8
#define REGISTER_MAX _mm512_max_pd
#define WORD_MAX(a, b) ((vector)_mm512_max_epi32((__m512i)(a), (__m512i)(b)))
#elif defined(__AVX2__)
#define WIDTH 4
#define REGISTER_MAX _mm256_max_pd
#define WORD_MAX(a, b) ((vector)_mm256_max_epi32((__m256i)(a), (__m256i)(b)))
#elif defined(__SSE2__)
#define WIDTH 2
#define REGISTER_MAX _mm_max_pd
#else
#define WIDTH 2
#define REGISTER_MAX(a, b) ((vector){larger((a)[0], (b)[0]), larger((a)[1], (b)[1])})
#endif
#ifndef WORD_MAX
#define WORD_MAX REGISTER_MAX
#endif
#define PARTS (LANES / WIDTH)
#define EACH_PART(p)                                                                               \
    UNROLLED                                                                                       \
    for (size_t p = 0; (p) < PARTS; (p)++)

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));
typedef int64_t vector_bits __attribute__((vector_size(WIDTH * sizeof(double))));

typedef struct {
    vector part[PARTS];
} lanes;

INLINE lanes load(const double *from)
{
    lanes a;
    EACH_PART (p) {
        a.part[p] = ((const vector *)from)[p];
    }
    return a;
}

INLINE void store(double *to, lanes a)
{
    EACH_PART (p) {
        ((vector *)to)[p] = a.part[p];
    }
}

INLINE lanes all(double x)
{
    lanes a;
    EACH_PART (p) {
        a.part[p] = x - (vector){0};
    }
    return a;
}

INLINE lanes plus(lanes a, lanes b)
{
    EACH_PART (p) {
        a.part[p] += b.part[p];
    }
    return a;
}

INLINE lanes minus(lanes a, lanes b)
{
    EACH_PART (p) {
        a.part[p] -= b.part[p];
    }
    return a;
}

INLINE lanes times(lanes a, lanes b)
{
    EACH_PART (p) {
        a.part[p] *= b.part[p];
    }
    return a;
}

INLINE lanes scaled(lanes a, double x)
{
    return times(a, all(x));
}

/* sum + a x */
INLINE lanes plus_scaled(lanes sum, lanes a, double x)
{
    EACH_PART (p) {
        sum.part[p] += a.part[p] * x;
    }
    return sum;
}

INLINE lanes magnitude(lanes a)
{
    EACH_PART (p) {
        a.part[p] = (vector)((vector_bits)a.part[p] & INT64_MAX);
    }
    return a;
}

INLINE lanes maximum(lanes a, lanes b)
{
    EACH_PART (p) {
        a.part[p] = REGISTER_MAX(a.part[p], b.part[p]);
    }
    return a;
}

INLINE double sum_of(lanes a)
{
    vector sum = a.part[0];
    UNROLLED
    for (size_t p = 1; p < PARTS; p++) {
        sum += a.part[p];
    }
    UNROLLED
    for (size_t half = WIDTH / 2; half > 0; half /= 2) {
        vector other = sum;
        UNROLLED
        for (size_t k = 0; k < WIDTH; k++) {
            other[k] = sum[k ^ half];
        }
        sum += other;
    }
    return sum[0];
}

/* sum + columns times the `count` values that start at v and lie in blocks `gap` apart. Two sums
 * halve the chain of dependent additions. */
INLINE lanes plus_product(lanes sum, const double *columns, size_t height, const double *v,
                          size_t gap, size_t count)
{
    lanes other = scaled(load(columns), v[0]);
    UNROLLED
    for (size_t k = 1; k < count; k++) {
        const lanes next =
            plus_scaled(sum, load(columns + k * height), v[k / LANES * gap + k % LANES]);
        sum = other;
        other = next;
    }
    return plus(sum, other);
}

/* The same from nothing, for a matrix of one block. */
INLINE lanes product(const double *columns, size_t height, const double *v, size_t count)
{
    return plus_product(scaled(load(columns), v[0]), columns + height, height, v + 1, LANES,
                        count - 1);
}

/* The largest weighted change in a sweep, to six digits. Everything waits for it, and the leading
 * words of sizes compare as integers in a quarter of the time. A sum notices what is not finite. */
typedef struct {
    vector largest, sum;
} tally;

INLINE tally tallied(tally so_far, lanes change, double weight)
{
    const int64_t leading_word = (int64_t)INT32_MAX << 32;
    EACH_PART (p) {
        const vector size = (vector)((vector_bits)(change.part[p] * weight) & leading_word);
        so_far.largest = WORD_MAX(so_far.largest, size);
    }
    /* The products are dense, so a NaN anywhere has reached the first part. */
    return (tally){so_far.largest, so_far.sum + change.part[0]};
}

INLINE double tally_result(tally t)
{
    /* By halves, which takes the fewest steps. */
    UNROLLED
    for (size_t half = WIDTH / 2; half > 0; half /= 2) {
        vector other = t.largest;
        UNROLLED
        for (size_t k = 0; k < WIDTH; k++) {
            other[k] = t.largest[k ^ half];
        }
        t.largest = WORD_MAX(t.largest, other);
    }
    return t.largest[0] + 0 * t.sum[0];
}

#endif
