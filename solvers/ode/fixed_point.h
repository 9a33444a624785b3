/* The paper's element, solved by fixed-point sweeps (eq. 17). */
#ifndef ODELET_FIXED_POINT_H
#define ODELET_FIXED_POINT_H

#include "core/propagate.h"
#include "links.h"
#include "switching.h"
#include "trajectory.h"

typedef struct {
    trajectory *path;
    switching *switching; /* which hears of every sign of stiffness */
    link_finder links;
    double rate_per_x; /* the contraction of a sweep, per unit of h */
} fixed_point;

extern const scheme odl_fixed_point;

void odl_fixed_point_start(fixed_point *fp, trajectory *path, switching *w);
void odl_fixed_point_take_over(fixed_point *fp);

#endif
