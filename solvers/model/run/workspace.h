/* A model as the system of a run. */
#ifndef ODELET_MODEL_WORKSPACE_H
#define ODELET_MODEL_WORKSPACE_H

#include "binding.h"
#include "model/switches/stops.h"

typedef struct {
    const odelet_model *model;
    const machine_kernels *machine;
    binding bound;
    evaluator point;
    stop_finder stops;
    double *registers;
    double *spread_y, *tangents; /* for the Jacobian */
    double *assigned;
    double *extended; /* y, then the changes of y and x */
    const node_id *next_other;
    bool was_outside; /* a table, in the latest call of f; it may have done no harm */
    table_miss miss;  /* the latest that did */
    double miss_x, direction;
    char explanation[CAUSE_SIZE];
} workspace;

void odl_run_program(workspace *w, const program *p, const double *x, const double *y,
                     double *results);
/* Leaves the Jacobian's entries in `tangents`. The components of y are `stride` apart. */
void odl_run_partials(workspace *w, double x, const double *y, size_t stride);
void odl_assign(workspace *w, const reset *r, double x, double *y);

/* Fills in the model's `system`, once all else is there. */
void odl_describe_system(odelet_model *m);

#endif
