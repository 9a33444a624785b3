/* The Brusselator on a square of cells with no-flux walls. It has no stored reference, and its
 * callbacks take the ivp itself as data. */
#ifndef PROBLEMS_GRID_H
#define PROBLEMS_GRID_H

#include "ivp.h"

typedef struct grid grid;

typedef enum grid_hint {
    GRID_NOTHING,
    GRID_PRECONDITIONER, /* the 2 x 2 blocks on the diagonal of I - gamma J */
    GRID_PATTERN,        /* with the exact Jacobian */
    GRID_HINTS
} grid_hint;

grid *grid_new(size_t side); /* at least 2; NULL if memory runs out */
void grid_free(grid *g);

/* These point into the grid. */
ivp grid_problem(grid *g);
ivp_hints grid_hints(const grid *g, grid_hint given);

#endif
