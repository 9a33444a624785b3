/* Forward differences of f, for a Jacobian. Columns that share no row are moved together: those a
 * band's width apart or, once the pattern is known, those of one colour. */
#ifndef ODELET_DIFFERENCES_H
#define ODELET_DIFFERENCES_H

#include "edges.h"
#include "linear/sparse.h"

typedef struct {
    const stepper *st;
    const domain *edges;
    /* Increments are a small share of the tolerance, for an f that bends on that scale. */
    bool is_fine;
    probe at;      /* where they are taken */
    double *moved; /* each component of that y, plus its increment */
    double *terms; /* the sum of the sizes of those that make up each f_i */
    probe check;   /* a step in all of y at once, and the change of f over it */
    double *Y, *F; /* two blocks, which the owner may use between calls */
} differences;

void odl_differences_lay_out(differences *d, const domain *edges, double *Y, double *F,
                             arena *memory);

/* Before any differences are taken. `last` is the latest Jacobian, or NULL. */
void odl_choose_increments(differences *d, const sparse_matrix *last);

/* F at the first `count` lanes of Y, all at the same x. */
outcome odl_sample_moved(const differences *d, size_t count);

/* Every entry of the problem's band, into band storage. */
outcome odl_difference_band(differences *d, double *full);

/* After that was UNDEFINED: the columns at fault go to the other side. */
void odl_turn_undefined_increments(differences *d, const double *full);

/* The entries of J's pattern, and the check. */
outcome odl_difference_pattern(differences *d, sparse_matrix *J, const uint32_t *colour,
                               size_t colours);

/* The same remedy after that was UNDEFINED. */
void odl_turn_undefined_columns(differences *d, const sparse_matrix *J);

outcome odl_difference_check(differences *d);

#endif
