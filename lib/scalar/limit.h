/* The limit of a sequence of partial integrals, taken at distances from an end that change by a
 * fixed factor. Near an algebraic or logarithmic singularity, and along an algebraic tail, such a
 * sequence is a sum of geometric ones, which Wynn's epsilon algorithm removes. */
#ifndef ODELET_LIMIT_H
#define ODELET_LIMIT_H

#include <stdbool.h>
#include <stddef.h>

enum { FEWEST_TERMS = 5, MOST_TERMS = 64 };

typedef struct {
    size_t count;
    double sum[MOST_TERMS];
    double blur[MOST_TERMS]; /* how much of each increment may be rounding of x */
    double noise;            /* absolute, in every sum */
} sequence;

typedef struct {
    double value, error;
    double ratio; /* of the last increments */
    bool divergent;
} limit;

limit odl_find_limit(const sequence *q);

#endif
