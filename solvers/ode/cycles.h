/* What work costs. No choice depends on a clock, so these are the figures of a typical processor,
 * with an f as costly as in a model of a cell. */
#ifndef ODELET_CYCLES_H
#define ODELET_CYCLES_H

#include "core/stepper.h"

/* For one component: f at a point, f at a batch, and the arithmetic of a sweep. */
#define POINT_CYCLES 40
#define BATCH_CYCLES 80
#define BLOCK_CYCLES 20
/* A multiply-add on an entry of the factors. */
#define ENTRY_CYCLES 4

static inline double cost_of_f(const stepper *st, size_t points)
{
    const size_t batches = (points + LANES - 1) / LANES;
    return (double)st->fr.n *
           (st->f->batch ? BATCH_CYCLES * (double)batches : POINT_CYCLES * (double)points);
}

#endif
