/* The run of a differential equation: one trajectory, and the two methods that take turns on it. */
#ifndef ODELET_ODE_H
#define ODELET_ODE_H

#include "fixed_point.h"
#include "newton.h"

typedef struct {
    trajectory path;
    fixed_point fixed_point;
    newton newton;
    switching switching;
    bool uses_newton;
} ode;

/* `o` is zeroed before. */
void odl_ode_lay_out(ode *o, const problem *p, rhs *f, arena *memory);
void odl_ode_release(ode *o);

void odl_ode_start(ode *o, double x0, const double *y0, double x1);
/* The same, but with the method, the length and the Jacobian of the last run. */
void odl_ode_start_again(ode *o, double x0, const double *y0, double x1);
/* Goes on from (x, y), where f may have changed, with elements no longer than `longest`. */
void odl_ode_restart(ode *o, double x, const double *y, double longest);

outcome odl_ode_next_element(ode *o, odelet_solution *record);

#endif
