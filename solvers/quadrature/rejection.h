/* What a rejected element says about an integrand, and what to do about it: an approach for
 * trouble at an end, a stop for a break inside, a shorter element for the rest. */
#ifndef ODELET_REJECTION_H
#define ODELET_REJECTION_H

#include "pass.h"

outcome odl_answer_rejection(pass *p, outcome why);
void odl_learn_from_acceptance(pass *p);

/* Elements shrink in step with the distance to a singularity, and so creep up to it without ever
 * meeting it. Their trend tells where to look. */
outcome odl_follow_shrinking(pass *p);

/* Treats about that much of the leg as a singular start, where that is allowed. */
outcome odl_suspect_start(pass *p, double length);

#endif
