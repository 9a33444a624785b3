/* A singular or infinite start. An inner pass integrates from a regular point back to it, which
 * makes it an end like any other, and its elements then enter the outer pass in reverse. */
#ifndef ODELET_SINGULAR_START_H
#define ODELET_SINGULAR_START_H

#include "pass.h"

/* Sets up the inner pass, from the anchor to where `p` is. */
outcome odl_begin_singular_start(pass *p, double anchor);

/* The inner pass has arrived. */
void odl_end_singular_start(pass *p);

/* Makes the next of its elements the trial element. */
outcome odl_next_reversed(pass *p);

#endif
