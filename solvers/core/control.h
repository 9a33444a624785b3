/* The controller alone sets the length of the next element: from the errors of the last two, and
 * within the bounds that others propose. It knows nothing of the equation. */
#ifndef ODELET_CONTROL_H
#define ODELET_CONTROL_H

#include "scalar/scalar.h"

#include <stdbool.h>

/* Beyond this factor an estimate says little: it is rounding noise, or no longer asymptotic. */
#define MOST_CHANGE 10.0

typedef struct {
    double h;          /* length of the next element; 0 if there is no guess yet */
    double ideal;      /* the length that would have hit the aim last time; 0 if unknown */
    unsigned rejected; /* attempts since the last accepted element */
} controller;

/* How a kind of element answers to its length. */
typedef struct {
    double exponent; /* the error varies as h^(1 / exponent) */
    double aim;      /* the share of the tolerance to aim at: less, the more a rejection costs */
} error_law;

/* An element of length h had that error, in tolerances. The next is at most `limit` times as
 * long. */
void odl_control_accept(controller *c, error_law law, double h, double error, double limit);
void odl_control_reject(controller *c, error_law law, double h, double error);

/* The attempt gave no error estimate. Where f was undefined it gave no clue at all. */
#define BLIND_RETREAT 0.25
void odl_control_retreat(controller *c, double h, double factor);

/* The length h was not at fault. */
static inline void control_retry(controller *c, double h)
{
    c->h = h;
    c->rejected += c->rejected == 0;
}

/* Starts from a guess, where the elements so far say nothing about the next. */
static inline void control_start(controller *c, double guess)
{
    *c = (controller){.h = guess};
}

static inline void control_at_most(controller *c, double bound)
{
    c->h = smaller(c->h, bound);
}

static inline void control_at_least(controller *c, double bound)
{
    c->h = larger(c->h, bound);
}

/* Keeps the length h if the next would be between these multiples of it. */
static inline void control_prefer(controller *c, double h, double least, double most)
{
    const double growth = c->h / h;
    c->h = growth >= least && growth <= most ? h : c->h;
}

#endif
