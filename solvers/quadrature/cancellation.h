/* Toward a removable 0 / 0, such as that of (1 - cos x) / x^2, a formula loses ever more digits,
 * and in the end gives nonsense that is perfectly smooth. An approach must stop short of that. */
#ifndef ODELET_CANCELLATION_H
#define ODELET_CANCELLATION_H

#include "approach.h"
#include "search.h"

/* Measures f's scatter at ever smaller distances from the origin. Where that begins to matter, and
 * then goes on rising, is the new horizon; `*found` says whether there is one. */
outcome odl_find_cancellation(approach *a, const searcher *search, bool *found);

#endif
