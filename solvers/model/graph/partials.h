/* The Jacobian of a system of formulas: its pattern, and a program for its entries. */
#ifndef ODELET_MODEL_PARTIALS_H
#define ODELET_MODEL_PARTIALS_H

#include "program.h"

typedef struct {
    size_t *row_start; /* NULL if the pattern is too large to hold */
    uint32_t *column;
    /* Run with the same point in all lanes, it leaves entry i at results[place[i]]. */
    program entries;
    size_t result_count;
    uint32_t *place; /* NULL if that program would be too long */
} partials;

partials odl_find_partials(graph *g, const node_id *slopes, size_t n, pool *scratch);

#endif
