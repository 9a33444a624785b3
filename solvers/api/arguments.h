/* What a run asks of its range and its initial values. */
#ifndef ODELET_ARGUMENTS_H
#define ODELET_ARGUMENTS_H

#include "core/problem.h"
#include "core/report.h"

outcome odl_check_arguments(const problem *p, double x0, const double *y0, double x1, report *r);

/* Before a run is made: a model computes its constants, and may find fault with them. */
outcome odl_prepare_system(const problem *p, report *r);

#endif
