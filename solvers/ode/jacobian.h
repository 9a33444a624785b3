/* The Jacobian, from the user or by differences, and the linear solver that suits its pattern. */
#ifndef ODELET_JACOBIAN_H
#define ODELET_JACOBIAN_H

#include "differences.h"
#include "linear/shifted.h"

/* Most entries in a row of the band or square that is searched for the pattern. */
enum { MOST_DENSE = 4096 };

typedef struct {
    const stepper *st;
    sparse_matrix J;
    linear_solver *solver; /* NULL before the first */
    bool needs_pivots;
    differences differences;
    double *full; /* band storage, for the user's callback and for finding the pattern */
    uint32_t *colour;
    size_t colours; /* 0 unless colouring may save calls */
    /* Signs of an entry outside the pattern: a failed check, or a new Jacobian that serves badly.
     * At `patience` of them the pattern is searched anew, and the patience doubles. */
    size_t doubts, patience;
    bool is_usable;          /* its values are those of one point */
    bool distrusts_callback; /* differences have done far better in this run */
    double *image;           /* J times a vector */
    double *power_vector;
    bool has_power_vector; /* from earlier Jacobians */
    uint64_t count;
} jacobian;

bool odl_jacobian_fits(const problem *p);
outcome odl_fail_for_jacobian(const stepper *st);

/* The blocks Y and F are overwritten whenever a Jacobian is formed. */
void odl_jacobian_lay_out(jacobian *jac, const domain *edges, double *Y, double *F, arena *memory);
/* Frees and forgets all that was learnt. */
void odl_jacobian_forget(jacobian *jac);

/* J at one node, where f has just been sampled. */
outcome odl_form_jacobian(jacobian *jac, size_t node);

/* Points at which the next one will evaluate f. */
size_t odl_jacobian_evaluations(const jacobian *jac);

/* From now on the systems are solved with row exchanges. */
outcome odl_require_pivots(jacobian *jac);

/* An estimate of J's largest |eigenvalue|. */
double odl_spectral_radius(jacobian *jac);

#endif
