/* One pass over the range of an integral: the propagation loop with a y-independent f, which needs
 * one sweep. scheme.c supplies the loop's steps, with ends.c, rejection.c and singular_start.c.
 *
 * Both ends of a leg are open: f is sampled just inside them. An end that is singular or infinite
 * is reached by an approach. A start of that kind takes the same approach, made backward by an
 * inner pass, whose elements are then turned round. */
#ifndef ODELET_PASS_H
#define ODELET_PASS_H

#include "breaks/locate.h"
#include "core/propagate.h"
#include "judge.h"
#include "oscillation.h"
#include "overflow.h"
#include "search.h"

/* A run of ever shorter elements, in their chart. */
typedef struct {
    chart_kind kind;
    double longest, latest, travelled;
} shrinking_run;

typedef struct {
    double longest; /* plain element */
    unsigned start_rejections;
    bool barred;        /* f is not finite on the way to its end, so it takes no approach */
    double retry_below; /* the distance from which a plain last element may be tried */
} leg_state;

typedef struct pass pass;

typedef struct {
    pass *inner; /* allocated on first use */
    arena memory;
    odelet_solution *elements;
    bool under_way;
    size_t queued; /* elements that are still to be turned round */
} singular_start;

struct pass {
    stepper st;
    ledger books;
    judge judge;
    check_points checks;
    locator locator;
    searcher searcher;
    overflow_check overflow;
    approach approach;
    lookahead lookahead;
    oscillation oscillation;
    singular_start start;

    unsigned depth; /* 0 unless this is an inner pass */
    double range;   /* the length of the whole integral, */
    double longest; /* and of an element on it */
    double wanted;  /* the x that the user is waiting for */
    leg_state leg;
    shrinking_run shrinking;
    unsigned roughness; /* rough elements of late */
};

extern const scheme odl_quadrature;

/* `p` is zeroed before. */
void odl_pass_lay_out(pass *p, const problem *spec, rhs *f, arena *memory);
void odl_pass_release(pass *p);

/* After the stepper has gone to x0. The accounts keep their targets. */
void odl_pass_start(pass *p);
/* After the stepper has restarted. */
void odl_pass_restart(pass *p);

/* Makes the trial element's start and end agree with its polynomial, for one not iterated. */
outcome odl_element_is_ready(stepper *st);

/* A rejection costs one sweep. */
#define INTEGRAL_AIM 0.1

static inline error_law integral_law(const stepper *st)
{
    return (error_law){.exponent = 1 / (double)(st->nodes->count + 1), .aim = INTEGRAL_AIM};
}

#endif
