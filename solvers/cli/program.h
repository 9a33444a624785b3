/* Evaluates some of a model's definitions, and only what they need. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "model.h"

typedef struct program {
    const model *system; /* gains no definition while the program lives */
    size_t *steps;       /* definitions, in the order of evaluation */
    size_t step_count;
    lanes *values; /* by definition */
} program;

program program_for(const model *system, const size_t *wanted, size_t count);
program program_for_equations(const model *system);
void program_free(program *plan);

void program_run_batch(const program *plan, const double *x, const double *y);
/* Leaves the same value in every lane. */
void program_run_point(const program *plan, double x, const double *y);
/* The right side of the first-order system. `plan` is from program_for_equations. */
void program_slopes(const program *plan, const double x[ODELET_BATCH],
                    const double y[][ODELET_BATCH], double dydx[][ODELET_BATCH]);

#endif
