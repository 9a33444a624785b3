/* Finds the equations y_i' = gain y_j that turn higher-order equations into a system. A sweep that
 * hands such a component its source's new values integrates twice, and so converges in about half
 * the sweeps. A link shows as a slope that changed across an element by the same factor as some
 * value did. A wrong one costs time but not accuracy. */
#ifndef ODELET_LINKS_H
#define ODELET_LINKS_H

#include "core/problem.h"
#include "scalar/arena.h"

typedef struct {
    double *factors; /* by which each value changed */
    size_t *table;   /* of the components, hashed by their factors */
    unsigned searches;
} link_finder;

void odl_links_lay_out(link_finder *l, size_t n, arena *memory);

/* After an accepted element: sets the frame's order anew, if its links no longer hold. */
void odl_update_links(link_finder *l, frame *fr);

#endif
