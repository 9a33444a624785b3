/* The Jacobian: from the user, or by differences, and what it costs. */
#ifndef ODELET_JACOBIAN_H
#define ODELET_JACOBIAN_H

#include "core/probe.h"
#include "linear/shifted.h"

/* Most unknowns with a dense Jacobian, whose factors then take 1 GiB. It also bounds the width
 * of a band. */
enum { MOST_DENSE = 4096 };

typedef struct {
    const stepper *st;
    shifted_systems *matrices; /* which hold the entries */
    probe at;                  /* where it was formed */
    double *moved;             /* each component of that y, plus its increment */
    probe audit;               /* a step in y, and the change of f over it */
    double *image;             /* J times a vector */
    double *power_vector;
    double stretch;          /* of the power vector by J, last time */
    bool distrusts_callback; /* differences have done far better in this run */
    unsigned recent;         /* Jacobians since Newton took over, */
    uint64_t count;          /* and in the run */
} jacobian;

/* Rough times of the steps, per component, on one scale. They leave f out, as cheap. */
typedef struct {
    double sweep, iteration, factorisation, jacobian;
} step_costs;

step_costs odl_step_costs(const band *shape);

bool odl_jacobian_fits(const band *shape);
outcome odl_fail_for_jacobian(const stepper *st);

void odl_jacobian_lay_out(jacobian *jac, shifted_systems *matrices, const stepper *st,
                          arena *memory);

/* J at one node, where f has just been sampled. The blocks Y and F are overwritten. */
outcome odl_form_jacobian(jacobian *jac, size_t node, double *Y, double *F);

/* One more step of the power method: an estimate of J's largest |eigenvalue|. */
double odl_spectral_radius(jacobian *jac);

#endif
