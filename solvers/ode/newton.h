/* Radau IIA elements, solved by simplified Newton. */
#ifndef ODELET_NEWTON_H
#define ODELET_NEWTON_H

#include "core/propagate.h"
#include "costs.h"
#include "radau_error.h"
#include "relaxation.h"
#include "stagnation.h"
#include "trajectory.h"

typedef struct {
    trajectory *path;
    const radau_table *table;
    arena memory; /* allocated with the first element */
    systems linear;
    double *Z, *W;
    newton_iterate last;
    relaxation relaxation;
    bool looks_back; /* the trial element has an accepted one before it on its leg */
    backward_check backward;
    double last_change; /* of the iteration */
    bool is_given_up;   /* before it converged, as the element would be rejected */
    step_costs cost;
    bool has_jacobian, jacobian_is_fresh, has_served;
    double radius;     /* of the spectrum of the last Jacobian that served; infinite before that */
    double *decay;     /* the sizes of its diagonal */
    double jacobian_h; /* of the element for which it was formed */
    double factored_q; /* 0 if there is no factorisation */
    double wasted;     /* iterations that a new Jacobian would have saved */
    uint64_t elements;
} newton;

extern const scheme odl_newton;

/* At the start of a run; `nw` is zeroed before its first. */
void odl_newton_start(newton *nw, trajectory *path);
size_t odl_newton_nodes(const stepper *st);
void odl_newton_take_over(newton *nw);
void odl_newton_reset_counts(newton *nw);
void odl_newton_release(newton *nw);

#endif
