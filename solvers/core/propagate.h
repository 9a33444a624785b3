/* The one propagation loop, and the steps that a kind of element must supply to it. */
#ifndef ODELET_PROPAGATE_H
#define ODELET_PROPAGATE_H

#include "convergence.h"
#include "stepper.h"

/* Each step gets the scheme's own state. */
typedef struct {
    outcome (*seed)(void *self); /* places the element, and guesses its node values */
    /* After f was sampled at the nodes: their largest change, in tolerances, or NaN. */
    double (*correct)(void *self);
    outcome (*judge)(void *self);                 /* sets the end and the error */
    void (*accepted)(void *self);                 /* sizes the next element */
    outcome (*rejected)(void *self, outcome why); /* GOING for another attempt */
    /* The run crawls. Fails if it knows why, and that there is no hope; may be NULL. */
    outcome (*crawls)(void *self);
    stopping_rule stop;
} scheme;

/* Makes attempts until one element is accepted. That goes into `record`, unless it is NULL. */
outcome odl_next_element(stepper *st, const scheme *method, void *self, odelet_solution *record);

/* The same as far as x1, with reports of progress. */
outcome odl_propagate_to_end(stepper *st, const scheme *method, void *self,
                             odelet_solution *record);

#endif
