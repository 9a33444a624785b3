/* The way to a singular or infinite end. In the logarithm of the distance, a power of x is an
 * exponential, so a few elements cover many decades. They go on until the rest is negligible, or
 * to the horizon, where x can say no more; only what lies beyond that is extrapolated. So a peak,
 * a jump or a near miss of a singularity is met by real elements, however close to the end.
 *
 * A level is a factor of two in the distance. */
#ifndef ODELET_APPROACH_H
#define ODELET_APPROACH_H

#include "check_points.h"
#include "element/solution.h"
#include "ledger.h"
#include "scalar/limit.h"

/* What an approach keeps of one component. */
typedef struct {
    double y;         /* where it began */
    double noise;     /* of the account, then */
    double remainder; /* an estimate of what is left beyond the last element */
} approach_account;

typedef struct {
    bool active;
    bool examined; /* since the last accepted element */
    bool cut_short;
    bool has_measured;     /* f's scatter on the way, */
    bool cancels;          /* and that has set the horizon */
    bool is_level;         /* f hardly changed across the last element */
    double origin, side;   /* x = origin + side * distance */
    double outward;        /* 1 toward infinity, -1 toward the origin */
    double first, horizon; /* distances: where it began, and beyond which x says nothing */
} approach_state;

typedef struct {
    const stepper *st;
    const ledger *books;
    approach_state now;
    approach_account *each;
    odelet_solution *path; /* the elements so far, with y counted from where they began */
    double *path_start;
} approach;

void odl_approach_lay_out(approach *a, const ledger *books, arena *memory);

/* Starts an approach to the leg's end; false if x is too coarse there. */
bool odl_begin_approach(approach *a);

/* The next element, about h long in the logarithm, and no longer than `longest` in x. */
chart odl_approach_chart(const approach *a, double h, double longest);

/* Keeps the trial element, which has passed. f_start is f at its start. */
outcome odl_record_approach(approach *a, const double *f_start);

/* Nothing is negligible while nothing has been seen, or while a check point lies ahead. */
bool odl_rest_is_negligible(const approach *a, const check_points *checks);

/* Whether the approach may end where f has given out, or must leave the leg to plain elements. */
bool odl_may_cut_short(const approach *a, bool overflows);

/* From the path's values at distances that are powers of two. */
limit odl_limit_of_path(const approach *a, size_t i);

/* Over several levels, only an f that is continuous at the origin changes by less than this. */
#define LEVEL 0.003

static inline bool is_level(double f_before, double f)
{
    return fabs(f - f_before) <= LEVEL * fabs(f);
}

static inline double distance_now(const approach *a)
{
    return fabs(a->st->x - a->now.origin);
}

static inline double integral_so_far(const approach *a, size_t i)
{
    return (a->st->fr.start.value[i] - a->each[i].y) + a->st->fr.start.carry[i];
}

static inline bool is_negligible(const approach *a, size_t i)
{
    return a->each[i].remainder <= NEGLIGIBLE * tolerance_so_far(a->books, i);
}

static inline double approach_x(const approach *a, double distance)
{
    return a->now.origin + a->now.side * distance;
}

static inline bool is_outward(const approach *a)
{
    return a->now.outward > 0;
}

static inline bool is_beyond(const approach *a, double distance, double other)
{
    return is_outward(a) ? distance > other : distance < other;
}

#endif
