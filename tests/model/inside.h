/* What a solver gets from a model, and the public header does not show. */
#ifndef TESTS_MODEL_INSIDE_H
#define TESTS_MODEL_INSIDE_H

#include <odelet_system.h>

typedef struct {
    _Alignas(64) double at[ODELET_BATCH];
} lanes;

const odl_system *system_of(const odelet_solver *s);
/* f on the register machine. False if the processor lacks the kernel or a constant is at fault. */
bool machine_slopes(odelet_solver *s, odelet_kernel kernel, const lanes *x, const lanes *y,
                    lanes *dydx);
/* The same at one point, on the best kernel. */
bool slopes_at(odelet_solver *s, double x, const double *y, double *dydx);

#endif
