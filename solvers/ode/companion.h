/* The global error check. A second run follows the first, on other elements and a little less
 * accurately. The equation magnifies the errors of both alike, so their distance estimates that of
 * the first. The companion only reads the leader, and stays no further ahead than one element. */
#ifndef ODELET_COMPANION_H
#define ODELET_COMPANION_H

#include "core/resets.h"
#include "core/stepper.h"

typedef struct companion companion;

/* NULL if memory runs out. */
companion *odl_companion_new(const stepper *leader);
void odl_companion_free(companion *c);

/* These follow the same calls on the leader. A restart keeps the distance that was last found. */
void odl_companion_start(companion *c, bool keeps_hints);
void odl_companion_restart(companion *c, const reset_log *done);

/* On the way the runs may part for a while, as in a spike. An output that is off ends the trust,
 * unless it is at an event that they reach at nearly the same x. */
typedef enum { ON_THE_WAY, AT_OUTPUT, AT_EVENT } occasion;

/* At an x in the leader's last element, no earlier than the one before. Fails only if f gives up.
 */
outcome odl_compare_at(companion *c, double x, occasion why);

double odl_companion_estimate(const companion *c, size_t i); /* of component i */
/* Where trust ended, or NaN. */
double odl_companion_lost_x(const companion *c);

#endif
