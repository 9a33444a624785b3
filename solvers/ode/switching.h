/* ODELET_AUTO: after each element, weighs the evidence that the other method would be cheaper. */
#ifndef ODELET_SWITCHING_H
#define ODELET_SWITCHING_H

#include "costs.h"

typedef struct {
    double evidence; /* that the other method would be cheaper, in elements */
    double patience;
    double wanted_h; /* for Newton to start with */
    unsigned stay;   /* elements since the last switch */
    bool has_switched;
    uint64_t switches;
} switching;

void odl_switching_start(switching *w);
/* For a new run, which keeps the evidence. */
void odl_switching_start_again(switching *w);

/* Whether the accepted element was stiff. `limit` is the growth of h that its sweeps would bear. */
bool odl_weigh_stiffness(switching *w, const stepper *st, double limit);
void odl_note_divergence(switching *w, const stepper *st);

/* Enough to ask whether Newton would pay, even before an element is accepted. */
static inline bool has_evidence(const switching *w)
{
    return w->evidence >= 2 * w->patience;
}

/* If these say so, the caller must switch. */
bool odl_switches_to_newton(switching *w, const stepper *st, const systems *s, size_t nodes);
bool odl_switches_to_fixed_point(switching *w, const stepper *st, double radius, step_costs cost);

#endif
