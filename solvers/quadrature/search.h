/* Samples of f without elements, to learn where and how large an integrand is. One that is not
 * finite says nothing here, since formulas overflow far out. */
#ifndef ODELET_SEARCH_H
#define ODELET_SEARCH_H

#include "check_points.h"
#include "ledger.h"

typedef struct {
    const stepper *st;
    double *X, *Y, *F; /* one block */
} searcher;

void odl_searcher_lay_out(searcher *search, const stepper *st, arena *memory);

/* One batch across a finite range sets the coarse norms. */
outcome odl_estimate_norms(searcher *search, ledger *books);

/* Changes a length from the start of an infinite leg to about where f first does something. */
outcome odl_find_scale(searcher *search, double *length);

/* Combs the range for the components that were 0 in every sample, and lists where they are not. */
outcome odl_search_for_support(searcher *search, const ledger *books, check_points *found);

#endif
