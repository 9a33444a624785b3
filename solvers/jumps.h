/* Jumps and kinks in the f of a differential equation, which nobody announced. */
#ifndef ODELET_JUMPS_H
#define ODELET_JUMPS_H

#include "solver.h"

/* After a rejection that smoothness cannot explain: looks for a break in the element, and fences
 * it with stops. Fails if y is trapped at it. */
outcome odl_look_for_jump(odelet_solver *s, outcome why, bool *found);

#endif
