/* A function on [-1, 1] as a Chebyshev series, to find where it turns. */
#ifndef ODELET_CHEBYSHEV_H
#define ODELET_CHEBYSHEV_H

#include <stdbool.h>
#include <stddef.h>

enum { CHEBYSHEV_DEGREE = 16, CHEBYSHEV_POINTS = CHEBYSHEV_DEGREE + 1 };

typedef struct {
    size_t terms;
    double c[CHEBYSHEV_POINTS];
} chebyshev;

/* The sample points, rising from -1 to 1. */
const double *odl_chebyshev_points(void);

chebyshev odl_chebyshev_fit(const double values[CHEBYSHEV_POINTS]);

/* The size of the last terms, which estimates the fit's error. */
double odl_chebyshev_tail(const chebyshev *p);

/* A lower bound of |p|, which is not positive if p may vanish. */
double odl_chebyshev_clearance(const chebyshev *p);

/* The points where p' changes sign, rising; returns their number. */
size_t odl_chebyshev_turns(const chebyshev *p, double turns[CHEBYSHEV_DEGREE]);

#endif
