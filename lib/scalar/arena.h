/* Many aligned arrays in one allocation. The owner lays its arrays out twice: first on an empty
 * arena, which only measures them, and again after arena_allocate. */
#ifndef ODELET_ARENA_H
#define ODELET_ARENA_H

#include "scalar.h"

#include <stdbool.h>
#include <stdlib.h>

typedef struct {
    char *memory; /* for free() */
    size_t used;
} arena;

static inline void *arena_take(arena *a, size_t count, size_t item_size)
{
    const size_t offset = a->used;
    a->used += (count * item_size + LANE_ALIGNMENT - 1) / LANE_ALIGNMENT * LANE_ALIGNMENT;
    return a->memory ? a->memory + offset : NULL;
}

static inline double *arena_doubles(arena *a, size_t count)
{
    return arena_take(a, count, sizeof(double));
}

/* For lanes that may never be filled, and still pass through the vector arithmetic. */
static inline double *arena_zeros(arena *a, size_t count)
{
    double *const values = arena_doubles(a, count);
    return values ? memset(values, 0, count * sizeof *values) : NULL;
}

static inline void *arena_copy(arena *a, const void *items, size_t count, size_t item_size)
{
    void *const copy = items ? arena_take(a, count, item_size) : NULL;
    return copy ? memcpy(copy, items, count * item_size) : NULL;
}

/* Aligns by hand: aligned_alloc costs as much as an element. */
static inline bool arena_allocate(arena *a)
{
    a->memory = malloc(a->used + LANE_ALIGNMENT);
    a->used = -(uintptr_t)a->memory % LANE_ALIGNMENT;
    return a->memory != NULL;
}

#endif
