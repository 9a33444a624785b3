/* Far out, a formula such as exp(x) / (exp(x) - 1)^2 overflows on its way to a harmless value, and
 * gives 0 or NaN. The processor's flag tells that from a real jump, or the end of f's domain. */
#ifndef ODELET_OVERFLOW_H
#define ODELET_OVERFLOW_H

#include "core/stepper.h"

typedef struct {
    const stepper *st;
    double *f;    /* from the last question */
    bool has_nan; /* in that f */
} overflow_check;

outcome odl_overflows_at(overflow_check *o, double x, bool *overflows);

/* From now on a NaN that comes of overflow counts as 0. Where f has not died away by then, that
 * shows as a jump. */
void odl_take_overflow_as_zero(overflow_check *o);

static inline bool takes_overflow_as_zero(const stepper *st)
{
    return st->f->undefined.mend != NULL;
}

#endif
