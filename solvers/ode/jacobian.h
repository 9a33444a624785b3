/* The Jacobian: its pattern and entries, from a model, from the user or by differences. For a large
 * problem it may be no more than a point, at which products are taken. */
#ifndef ODELET_JACOBIAN_H
#define ODELET_JACOBIAN_H

#include "differences.h"

enum {
    ALWAYS_FACTORED = 512, /* unknowns: up to here even dense factors are cheap */
    MOST_DENSE = 4096      /* entries in a row of a band or square that is held in full */
};

typedef struct {
    const stepper *st;
    sparse_matrix J; /* without a pattern while only products are taken */
    bool is_given;   /* the pattern came from a model or the user */
    bool is_dense;   /* the sieve has failed */
    differences differences;
    double *full; /* for the user's callback, and for searching a band; NULL until needed */
    size_t full_room;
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

/* The blocks Y and F are overwritten whenever a Jacobian is formed. */
void odl_jacobian_lay_out(jacobian *jac, const domain *edges, double *Y, double *F, arena *memory);
/* Frees and forgets all that was learnt. */
void odl_jacobian_forget(jacobian *jac);

/* J at one node, where f has just been sampled. If its entries are costly to find, that is done
 * only once products have cost as many cycles: the `rent`. */
outcome odl_form_jacobian(jacobian *jac, size_t node, double rent);

static inline bool has_entries(const jacobian *jac)
{
    return jac->J.row_start != NULL;
}

/* Points at which the next one will evaluate f. */
size_t odl_jacobian_evaluations(const jacobian *jac, const problem *p);

/* An estimate of the largest |eigenvalue|, from the entries. */
double odl_spectral_radius(jacobian *jac);

#endif
