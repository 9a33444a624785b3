/* Samples of f ahead of an approach, before it may end. One that is not finite says nothing here,
 * since formulas overflow far out. */
#ifndef ODELET_LOOKAHEAD_H
#define ODELET_LOOKAHEAD_H

#include "approach.h"

typedef struct {
    bool done;
    double alive_until;  /* the farthest distance at which f was found to matter */
    double swells_until; /* and to be larger than here */
    bool settles;        /* toward the origin, f is continuous; toward infinity, it dies */
    double *envelope;    /* of |f|, where the samples set out */
    double *f, *last;
} lookahead;

void odl_lookahead_lay_out(lookahead *l, size_t n, arena *memory);
void odl_lookahead_start(lookahead *l, const approach *a);

/* Adds what it finds to the approach's remainders and to the check points. */
outcome odl_look_ahead(lookahead *l, approach *a, check_points *checks);

#endif
