/* Where elements may go. A run goes from x0 to x1 in legs, which end at stops: the user's, a
 * model's, and those that the solver puts at the breaks that it finds. */
#ifndef ODELET_COURSE_H
#define ODELET_COURSE_H

#include "rhs.h"
#include "thresholds.h"

/* Nearer to 0 than this, or farther than its inverse, x * x leaves the range of a double, and
 * the formulas that people write give nonsense. */
#define NEAREST_TO_ZERO 1e-150

enum { MOST_FOUND_STOPS = 32 };

typedef struct {
    double x;
    bool is_timed; /* f breaks there whatever y is, so it may be the edge of a pulse */
} found_stop;

/* Breaks come in trains, so the gaps between the recent ones bound the elements to come. */
typedef struct {
    double last_x, last_gap;
    double width;      /* of the last pulse; 0 unless its edges were timed */
    double period;     /* 0 until there is a train */
    unsigned elements; /* to a period, at the least */
} break_spacing;

typedef struct {
    const problem *problem;
    const rhs *f;
    double x0, x1, direction;
    double first_step;
    bool searches;          /* for pulses: no element may be more than a share of the range */
    double from, to;        /* the leg */
    double lowest, highest; /* where f may be called on it: just short of a stop */
    double longest;         /* element: the user's limit, or else a share of the range */
    bool fresh;             /* the next leg has yet to be begun */
    bool after_stop;        /* f is taken from beyond the leg's start */
    bool from_given_stop;   /* and that is the user's or the model's */
    double announced;       /* the model's next stop, or NaN */
    size_t found_count;
    found_stop found[MOST_FOUND_STOPS]; /* nearest last */
    break_spacing breaks;
} course;

/* Where an element ends. */
typedef struct {
    double h;       /* its length */
    double to, low; /* the end is to + low */
    bool ends_leg;
} span;

void odl_course_start(course *c, double x0, double x1, double first_step);
/* Forgets the stops that were found. */
void odl_course_restart(course *c, double x);

/* Begins the leg from x to the next stop or x1. Returns whether y has set off a break there. */
bool odl_begin_leg(course *c, double x);

/* Adds a stop where the run is or ahead of that, and short of x1; false if there is nothing to
 * add. */
bool odl_add_stop(course *c, double here, double x, bool is_timed);

/* Something steep near x has taken the elements by surprise, though f is smooth there. It
 * `is_forced` if it came of x alone. */
void odl_note_pulse(course *c, double x, bool is_forced);

/* Whether x is within COARSE_ULPS of a stop that odl_add_stop made, ahead or behind. */
bool odl_is_beside_found_stop(const course *c, double x);

/* From now on f is not called at the end of this leg; false if it was not anyway. */
bool odl_keep_off_end(course *c, double here);

/* An element of so many nodes from x + low, about h long. If f is also sampled `between` them, it
 * may be twice the longest. */
span odl_span(const course *c, double x, double low, double h, size_t nodes, bool between);

/* Whether a comes strictly before b in the order of travel. */
static inline bool before(const course *c, double a, double b)
{
    return c->direction > 0 ? a < b : a > b;
}

/* The nearest x at which f may be called on this leg. */
static inline double on_leg(const course *c, double x)
{
    return clamp(x, c->lowest, c->highest);
}

/* How far f is kept from the leg's end, if that is 0. */
static inline double gap_at_zero(const course *c)
{
    return c->to == 0 ? fabs(on_leg(c, 0)) : 0;
}

#endif
