/* Where a square or banded matrix keeps its entries: (i, j) is number first + i * step + j. */
#ifndef ODELET_BAND_H
#define ODELET_BAND_H

#include "scalar/scalar.h"

#include <stdbool.h>

typedef struct {
    size_t n, lower, upper;
    size_t first, step;
} band;

static inline band dense_shape(size_t n)
{
    return (band){.n = n, .lower = n - 1, .upper = n - 1, .first = 0, .step = n};
}

static inline band banded_shape(size_t n, size_t lower, size_t upper)
{
    return (band){.n = n, .lower = lower, .upper = upper, .first = lower, .step = lower + upper};
}

/* The most entries in a row. */
static inline size_t band_width(const band *shape)
{
    return fewer(shape->lower + shape->upper + 1, shape->n);
}

static inline size_t band_storage(const band *shape)
{
    const bool is_dense = shape->first == 0 && shape->step == shape->n;
    return shape->n * (is_dense ? shape->n : shape->step + 1);
}

static inline size_t band_index(const band *shape, size_t i, size_t j)
{
    return shape->first + i * shape->step + j;
}

/* Row i spans the columns from band_begin up to, but not including, band_end. */
static inline size_t band_begin(const band *shape, size_t i)
{
    return i - fewer(i, shape->lower);
}

static inline size_t band_end(const band *shape, size_t i)
{
    return fewer(i + shape->upper + 1, shape->n);
}

#endif
