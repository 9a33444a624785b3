/* Finds a y that is trapped on a surface where f jumps: a sliding mode. */
#ifndef ODELET_SLIDING_H
#define ODELET_SLIDING_H

#include "core/probe.h"

typedef struct {
    const stepper *st;
    probe turned, straight; /* from beyond the jump: along f there, and along f before it */
    double *beyond;         /* f there */
    unsigned in_a_row;      /* jumps that pushed y straight back, */
    double last_x;          /* and the last of them */
} sliding_check;

void odl_sliding_lay_out(sliding_check *c, const stepper *st, arena *memory);
void odl_sliding_restart(sliding_check *c);

/* After a rejection: fails if y is trapped. */
outcome odl_check_for_sliding(sliding_check *c);

#endif
