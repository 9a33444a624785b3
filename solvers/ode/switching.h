/* ODELET_AUTO: after each element, weighs the evidence that the other method would be cheaper. */
#ifndef ODELET_SWITCHING_H
#define ODELET_SWITCHING_H

#include "jacobian.h"

typedef struct {
    double evidence; /* that the other method would be cheaper, in elements */
    double patience;
    double wanted_h; /* the length at which sweeps last ran away */
    double radius;   /* of the Jacobian's spectrum */
    unsigned stay;   /* elements since the last switch */
    uint64_t switches;
} switching;

void odl_switching_start(switching *w);

/* Whether the accepted element was stiff. `limit` is the growth of h that its sweeps would bear. */
bool odl_weigh_stiffness(switching *w, const stepper *st, double limit);
void odl_note_divergence(switching *w, const stepper *st);

/* If these say so, the caller must switch. */
bool odl_switches_to_newton(switching *w, const stepper *st);
bool odl_switches_to_fixed_point(switching *w, const stepper *st, jacobian *jac, step_costs cost);

#endif
