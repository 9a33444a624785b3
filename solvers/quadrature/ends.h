/* Takes a pass into an approach, along it, and out of it with an element that holds the rest. */
#ifndef ODELET_ENDS_H
#define ODELET_ENDS_H

#include "pass.h"

/* False if the leg's end is being approached already, or cannot be. */
bool odl_approach_end(pass *p);

/* The leg goes on in plain elements. */
void odl_leave_approach(pass *p);

/* f was not finite on the way, or fell to 0 where x^n overflows. */
void odl_approach_meets_wall(pass *p, bool overflows);

/* Places the next element (GOING), or the one that closes the leg (READY), or leaves. */
outcome odl_continue_approach(pass *p);

outcome odl_fail_for_divergence(const pass *p, size_t component);

#endif
