/* The points of a curve's rows. */
#ifndef CLI_GRID_H
#define CLI_GRID_H

#include "input/plan.h"

/* The last point is always `to`. */
typedef struct grid {
    double from, to;
    size_t count;
    const number_list *listed;
} grid;

/* The points of --at, or else those of --points, which needs a finite range. */
grid grid_for(const plan *curve, double from, double to);
double row_point(const grid *rows, size_t index);

#endif
