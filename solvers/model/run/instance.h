/* What one solver has of a model: its constants, which are computed when they are next needed. */
#ifndef ODELET_MODEL_INSTANCE_H
#define ODELET_MODEL_INSTANCE_H

#include "binding.h"
#include "model/graph/evaluate.h"

typedef enum { BOUND_NOTHING, BOUND_SHARED, BOUND_ALL } binding_stage;

typedef struct {
    const odelet_model *model;
    char *memory; /* which holds the instance itself */
    double *given;
    size_t curve;
    binding bound;
    binding_stage stage;
    fault found;
    evaluator point;
} instance;

/* NULL if memory runs out. */
instance *odl_instance_new(const odelet_model *m);
void *odl_instance_copy(const void *self);
void odl_instance_free(void *self);
/* Returns what is wrong with the constants, or NULL. */
const char *odl_instance_prepare(void *self);
/* Gives as many as there is room for, and the first table that one of them lies outside. */
table_miss odl_instance_values(instance *in, const label *wanted, double x, const double *y,
                               double *values, size_t room, size_t *count);

#endif
