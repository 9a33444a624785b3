/* Where f or y jumps at a time that depends on a parameter, its column jumps too: by the change in
 * f times the derivative of that time, which is called its lag here. */
#ifndef ODELET_SALTATION_H
#define ODELET_SALTATION_H

#include "columns.h"
#include "core/probe.h"
#include "core/resets.h"

/* A point of the solution, and for each switch of the model its level and its margin. */
typedef struct {
    probe at;
    double *levels;
} side;

typedef struct {
    stepper *st;
    column *columns;
    side passed; /* all switches up to here are accounted for */
    side ahead, last;
    probe between;
    double *lags;
    double scale; /* the length of recent elements */
} saltation;

void odl_saltation_lay_out(saltation *s, stepper *st, column *columns, arena *memory);
void odl_saltation_start(saltation *s, bool start_moves);

/* For a model's trial element: jumps the columns at its start, and puts a stop at any switch inside
 * it. Sets *has_jumped and *is_cut. */
outcome odl_pass_switches(saltation *s, bool *has_jumped, bool *is_cut);
void odl_saltation_accepted(saltation *s);

/* Around the delivery of events at x, where the columns' starts have their values. */
outcome odl_before_resets(saltation *s, double x);
outcome odl_after_resets(saltation *s, const reset_log *done, const double *y);

#endif
