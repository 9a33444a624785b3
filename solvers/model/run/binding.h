/* The values of a model's constants and lists, for one curve and with what a program has set. */
#ifndef ODELET_MODEL_BINDING_H
#define ODELET_MODEL_BINDING_H

#include "model.h"
#include "progression.h"
#include "scalar/arena.h"

typedef struct {
    double *constants;   /* by slot */
    progression *ranges; /* for each item of a list */
    double *before;      /* and how many values of the list come before it */
    double *position;    /* in each list, of the curve */
    size_t paired_count, curve_count;
} binding;

void odl_binding_lay_out(binding *b, const odelet_model *m, arena *memory);
/* `given` has a value or NaN for each that can be set, or is NULL. Both return false at a fault. */
bool odl_bind_shared(binding *b, const odelet_model *m, const double *given, fault *found);
/* After the former. */
bool odl_bind_curve(binding *b, const odelet_model *m, const double *given, size_t curve,
                    fault *found);

double odl_list_length(const binding *b, const value_list *list);
double odl_list_value(const binding *b, const value_list *list, double index);

static inline double constant_of(const binding *b, const odelet_model *m, node_id id)
{
    return b->constants[m->g.nodes.items[id].slot];
}

#endif
