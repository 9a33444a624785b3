/* A real square matrix in compressed rows. Its pattern only grows, and holds the diagonal. */
#ifndef ODELET_SPARSE_H
#define ODELET_SPARSE_H

#include "band.h"

typedef struct {
    size_t n;
    size_t *row_start; /* n + 1 of them; NULL before the first values */
    uint32_t *column;  /* rising in each row */
    double *value;
} sparse_matrix;

typedef enum { PATTERN_KEPT, PATTERN_GROWN, PATTERN_NO_MEMORY } pattern_change;

/* Takes its values from a matrix in band storage, and adds the entries that are not 0 there. */
pattern_change odl_sparse_absorb(sparse_matrix *a, const band *shape, const double *full);
/* The same from a matrix whose pattern holds a's, and which is spoilt. */
pattern_change odl_sparse_adopt(sparse_matrix *a, sparse_matrix *wider);

/* Zeroed, with room for `count` entries; false if memory runs out. */
bool odl_sparse_allocate(sparse_matrix *a, size_t n, size_t count);
/* Adds the diagonal to `count` columns of row i, sorts them and drops repeats. Returns how many are
 * left. */
size_t odl_tidy_row(uint32_t *columns, size_t count, size_t i);

static inline void close_row(sparse_matrix *a, size_t i, size_t count)
{
    a->row_start[i + 1] = a->row_start[i] + odl_tidy_row(a->column + a->row_start[i], count, i);
}

/* Of entry (i, j), or SIZE_MAX. */
size_t odl_place_of(const sparse_matrix *a, size_t i, size_t j);
/* A matrix of zeros on that pattern, which need not be tidy; false if memory runs out. */
bool odl_sparse_from_pattern(sparse_matrix *a, size_t n, const size_t *row_start,
                             const uint32_t *column);
band odl_band_of_pattern(size_t n, const size_t *row_start, const uint32_t *column);
void odl_sparse_release(sparse_matrix *a);

void odl_sparse_apply(const sparse_matrix *a, const double *v, double *image);
void odl_diagonal_sizes(const sparse_matrix *a, double *sizes);

/* Gives columns that share a row different colours, counted from 0 (Curtis, Powell and Reid).
 * Returns how many that takes, or 0 if memory runs out. */
size_t odl_colour_columns(const sparse_matrix *a, uint32_t *colour);

static inline size_t entry_count(const sparse_matrix *a)
{
    return a->row_start[a->n];
}

#endif
