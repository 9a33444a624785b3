/* Radau IIA elements, solved by simplified Newton. */
#ifndef ODELET_NEWTON_H
#define ODELET_NEWTON_H

#include "core/propagate.h"
#include "jacobian.h"
#include "stagnation.h"
#include "trajectory.h"

typedef struct {
    trajectory *path;
    const radau_table *table;
    arena memory; /* allocated with the first element */
    shifted_systems matrices;
    jacobian jacobian;
    double *Z, *W;
    newton_iterate last;
    step_costs cost;
    bool has_jacobian, jacobian_is_fresh;
    double factored_q; /* 0 if there is no factorisation */
    double wasted;     /* iterations that a new Jacobian would have saved */
    uint64_t elements, factorisations;
} newton;

extern const scheme odl_newton;

/* At the start of a run; `nw` is zeroed before its first. */
void odl_newton_start(newton *nw, trajectory *path);
void odl_newton_take_over(newton *nw);
void odl_newton_release(newton *nw);

#endif
