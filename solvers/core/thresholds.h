/* Judgements that many rules must make, each with one answer. */
#ifndef ODELET_THRESHOLDS_H
#define ODELET_THRESHOLDS_H

#include "scalar/scalar.h"

#include <stdbool.h>

/* ---- Rounding ---- */

/* A computed value may be off by this many of its roundings. */
#define ROUNDINGS 8
/* Below this rtol, rounding hides the errors that the solver must see to steer. So any tolerance
 * must be this many times the rounding of what it applies to. */
#define LEAST_RTOL 1e-14
#define HEADROOM (LEAST_RTOL / DBL_EPSILON)
/* However loose the tolerance, a function whose shape matters is resolved to this share of its
 * size: the flank of a peak may be all that shows of it. */
#define LOOSEST_RTOL 1e-6
/* Over fewer ulps than this x is coarse: nodes are not where they should be, and f changes in
 * steps. */
#define COARSE_ULPS 256
/* The nodes of a shorter element underflow. */
#define SHORTEST_STEP (ROUNDINGS * DBL_MIN)

static inline double rounding_of(double value)
{
    return ROUNDINGS * spacing(value);
}

static inline bool is_coarse(double length, double x)
{
    return fabs(length) <= COARSE_ULPS * spacing(x);
}

/* ---- In tolerances ---- */

/* What may be neglected once or twice in a run, and what may be neglected in every element. */
#define NEGLIGIBLE 0.03
#define HARMLESS 0.003
/* Within this many, two values of y may differ by the errors of a few elements. */
#define NEARBY 100

/* ---- Evidence ---- */

/* One size is clearly above another at this ratio, whatever the constants in their estimates. */
#define CLEARLY 8
/* At this ratio they belong to different scales: no smooth change from one element to the next
 * comes near it. */
#define OTHER_SCALE 1000
/* A sign that has shown this often in a row is no accident. */
#define CONFIRMATIONS 3

#endif
