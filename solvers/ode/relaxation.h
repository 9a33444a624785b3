/* Where f bends on the scale of the tolerance, as a root does at 0, or rounds on it, Newton's
 * corrections swing from side to side of the solution. Each node's are then shortened whenever
 * they turn round, as the secant rule suggests. All components share the factor, which keeps their
 * linear invariants. */
#ifndef ODELET_RELAXATION_H
#define ODELET_RELAXATION_H

#include "kernels/kernel.h"

typedef struct {
    bool is_on;
    double share[LANES]; /* of its correction that each node takes */
    double *earlier;     /* the block of the last iteration's corrections */
} relaxation;

/* After an iteration has added `correction` to Z and Y in full: takes back the part that is not
 * wanted, and returns the largest change that remains, in tolerances. */
double odl_relax(relaxation *r, const frame *fr, double *correction, double *Z);

#endif
