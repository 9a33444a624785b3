/* The inside of a stored solution, for the two files that read it. */
#ifndef ODELET_RECORD_H
#define ODELET_RECORD_H

#include "solution.h"

typedef struct {
    chart map;
    size_t count;
    size_t offset; /* into the pool: n starts, n slopes, then n B vectors */
} record;

struct odelet_solution {
    size_t n;
    record *records;
    size_t record_count, record_room;
    double *pool;
    size_t pool_count, pool_room;
    double direction;
    double x_end;
    const bool *non_negative;
    double end[]; /* y and y' at x_end, then the flags */
};

#endif
