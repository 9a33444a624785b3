/* What the steps of the two methods cost, in processor cycles. No choice may depend on a clock, so
 * f is taken to be as costly as in a typical model of a cell or a reaction. */
#ifndef ODELET_COSTS_H
#define ODELET_COSTS_H

#include "systems.h"

typedef struct {
    double sweep, iteration, factorisation, jacobian;
} step_costs;

/* With that many Radau nodes. Before the first Jacobian, its pattern is guessed. */
step_costs odl_step_costs(const stepper *st, const systems *s, size_t nodes);

#endif
