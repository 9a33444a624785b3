/* The slope of a column at an element's nodes, J S + df/dp: exact for a model, and else by
 * differences along the column, which cost no Jacobian. */
#ifndef ODELET_VARIATION_H
#define ODELET_VARIATION_H

#include "columns.h"
#include "core/probe.h"

/* The step of a central difference, in sizes: the cube root of the rounding. */
#define CENTRAL_STEP 6e-6

typedef struct {
    const stepper *st;
    double *X, *Y, *F;       /* the solution at the trial element's nodes */
    double *moved, *changed; /* a block each, of y and of f */
    double *J;               /* a model's entries, a block each */
    double *dfdp;            /* a block for each parameter and component, or NULL */
    double *users;           /* the same at one point */
    probe point;
} variation;

void odl_variation_lay_out(variation *v, const stepper *st, arena *memory);
/* Along the trial element. */
outcome odl_linearise(variation *v);
/* The column's F from its Y. */
outcome odl_vary(variation *v, const column *c, size_t number);
/* The same after that Y has changed by `step`: cheaper, and with no more rounding. */
outcome odl_vary_further(variation *v, const column *c, size_t number, const double *step);

/* Whether f jumps near the trial element's end at a place that the column moves, if it is S there.
 */
outcome odl_moves_a_jump(variation *v, const column *c, size_t number, const double *S,
                         bool *moves);

static inline bool is_exact(const problem *p)
{
    return p->system->derivatives != NULL;
}

#endif
