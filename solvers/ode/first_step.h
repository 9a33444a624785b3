/* The length of the first element: the time in which the solution changes by itself, shortened by
 * the root of the tolerance that the element's order asks for. Nothing here has a scale of its
 * own, except that an infinite range from 0 must start somewhere. */
#ifndef ODELET_FIRST_STEP_H
#define ODELET_FIRST_STEP_H

#include "core/probe.h"

/* From the slope at the start and one more sample. */
outcome odl_guess_first_step(probe *ahead, const stepper *st, double *h);

#endif
