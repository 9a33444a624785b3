/* Ends a run whose steps have become useless, and names the cause. */
#ifndef ODELET_DIAGNOSIS_H
#define ODELET_DIAGNOSIS_H

#include "report.h"

typedef struct stepper stepper;

typedef struct {
    double first, longest;        /* of the steps so far */
    double calm_slope, calm_size; /* max |f| and |y| when h fell far below the longest */
    size_t culprit;               /* the last component that was not finite, */
    double culprit_x;             /* and where */
} symptoms;

/* Before each attempt: fails if the step has vanished, or x has run away. */
outcome odl_check_step(symptoms *seen, const stepper *st);

/* After an attempt in which f was not finite. */
void odl_find_culprit(symptoms *seen, const stepper *st);

bool odl_is_blowing_up(const stepper *st);

/* A blow-up if it looks like one; or else f's fault, as `undefined` or as too rough. */
outcome odl_fail_for_stall(const stepper *st, bool undefined);
outcome odl_fail_for_chattering(const stepper *st);

#endif
