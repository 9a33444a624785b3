/* A position on a course, and the elements on either side of it: the last one accepted, and the one
 * being tried. An element takes one or more attempts. */
#ifndef ODELET_STEPPER_H
#define ODELET_STEPPER_H

#include "control.h"
#include "course.h"
#include "diagnosis.h"
#include "rhs.h"
#include "tolerance.h"
#include "watchdog.h"

typedef struct {
    double h;       /* length, in the element's chart */
    double end_low; /* the part of the end that map.to is too coarse to hold */
    bool ends_leg;
    double error;    /* in tolerances */
    residuals parts; /* of the error, for the paper's element */
    unsigned sweeps;
    bool is_unsolved; /* the last correction came from a linear solve that was cut short */
    outcome setback;  /* why a correction gave NaN */
    double rate;      /* mean contraction of a sweep; 0 if unknown */
} attempt;

typedef struct {
    element e;
    double *sizes; /* the largest weighted |B_mu| */
} solved_element;

struct stepper {
    const problem *problem;
    kernels kernel;
    rhs *f;
    report *report;
    const gauss_table *table; /* of the paper's element */
    const node_set *nodes;    /* of the element in use */
    bool samples_between;     /* the nodes of an element longer than course.longest */

    double x, low; /* the accepted elements end at x + low */
    bool open;     /* f is unknown there */
    frame fr;
    attempt now;
    solved_element trial, accepted;

    tolerance tolerance;
    course course;
    controller control;
    watchdog watch;
    symptoms symptoms;
    uint64_t elements, rejections, sweeps;
};

void odl_stepper_lay_out(stepper *st, const problem *p, rhs *f, size_t nodes, arena *memory);
/* The part of that which each sensitivity has of its own. */
void odl_lay_out_ends_and_elements(stepper *st, arena *memory);
void odl_stepper_start(stepper *st, double x0, const double *y0, double x1, double first_step);

/* Goes back to x0, keeping the counts of work. */
void odl_stepper_rewind(stepper *st, const double *y0);

/* Goes on from (x, y), where f may have changed. The controller keeps its length. */
void odl_stepper_restart(stepper *st, double x, const double *y);

/* Lays the trial element on the leg, about as long as the controller asks, and its nodes in it. */
void odl_place_element(stepper *st);

/* Eq. 12, the open element, is eq. 5 with the start's slope extrapolated from the nodes. */
void odl_extrapolate_start_slope(stepper *st);

/* y at the end of the accepted elements, or at an x inside the last of them. */
void odl_state_at(const stepper *st, double x, double *y);

static inline void accept_trial(stepper *st)
{
    const solved_element spare_element = st->accepted;
    st->accepted = st->trial;
    st->trial = spare_element;
    const state spare_state = st->fr.start;
    st->fr.start = st->fr.end;
    st->fr.end = spare_state;
}

static inline bool has_reached(const stepper *st, double x)
{
    return x == st->x ? st->low * st->course.direction >= 0 : before(&st->course, x, st->x);
}

#endif
