/* Krylov vectors hold one block of pairs for each component, in single precision: an iteration is
 * bound by memory, and Newton needs only a few digits of each correction. */
#ifndef ODELET_OCTETS_H
#define ODELET_OCTETS_H

#include "element/tables.h"

typedef float octet __attribute__((vector_size(LANES * sizeof(float)), may_alias));

/* Complex numbers for the lanes to be multiplied by: `im` has the signs of i z. */
typedef struct {
    octet re, im;
} multiplier;

/* Macros, since without AVX passing an octet by value has no settled convention. */
#define SWAPPED(a) ((octet){(a)[4], (a)[5], (a)[6], (a)[7], (a)[0], (a)[1], (a)[2], (a)[3]})
#define TIMES(m, a) ((m).re * (a) + (m).im * SWAPPED(a))

/* A real matrix on a pattern of compressed rows. */
typedef struct {
    const size_t *row_start;
    const uint32_t *column;
    const float *value;
} light_matrix;

typedef struct {
    size_t n;
    octet *v, *earlier; /* the two latest of the basis */
    octet *w;           /* the matrix times v */
    octet *p, *x;       /* the direction, and the solution so far */
} lanczos_vectors;

/* Inner products over all lanes. */
typedef struct {
    double v_v, w_v, w_earlier, w_w;
} lanczos_products;

/* p = (v + beta p) / pivot and x += length p; `earlier` becomes (w - alpha v - beta earlier) /
 * gamma.
 */
typedef struct {
    multiplier over_pivot, length;
    float alpha, beta, over_gamma;
} lanczos_step;

typedef struct {
    /* First makes w, unless the matrix is NULL. */
    lanczos_products (*project)(const lanczos_vectors *l, const light_matrix *a);
    void (*advance)(const lanczos_vectors *l, const lanczos_step *step);
    /* The largest entry of `map` times `factor` times a block of v. `map` has a column for each
     * lane. NaN if v has one. */
    double (*largest)(size_t n, const octet *v, const multiplier *factor, const octet *map);
} krylov_kernels;

#endif
