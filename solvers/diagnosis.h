/* Names the cause when the steps have become useless. */
#ifndef ODELET_DIAGNOSIS_H
#define ODELET_DIAGNOSIS_H

#include "solver.h"

/* What to remember for a diagnosis: before each attempt, and after one that f spoilt. */
void odl_follow_steps(odelet_solver *s);
void odl_find_culprit(odelet_solver *s);

bool odl_is_blowing_up(const odelet_solver *s);

/* A blow-up if it looks like one; or else f's fault, as `undefined` or as too rough. */
outcome odl_fail_for_stall(odelet_solver *s, bool undefined);
outcome odl_fail_for_chattering(odelet_solver *s);

#endif
