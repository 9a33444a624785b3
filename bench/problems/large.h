/* Problems with many unknowns. They have no stored reference, and their callbacks take the ivp
 * itself as data. */
#ifndef PROBLEMS_LARGE_H
#define PROBLEMS_LARGE_H

#include "ivp.h"

enum { BODY_COUNT = 100, BODY_UNKNOWNS = 6 * BODY_COUNT };

/* Each writes n initial values to y0, which the result points to. */
ivp diffusion_problem(size_t n, double *y0); /* n is even */
ivp lorenz96_problem(size_t n, double *y0);
ivp bodies_problem(size_t n, double *y0); /* n is BODY_UNKNOWNS */

#endif
