/* The numbers of one curve. Each option's formula may use a swept constant, so all are read anew
 * for every curve. */
#ifndef CLI_PLAN_H
#define CLI_PLAN_H

#include "task.h"

typedef struct plan {
    const task *job;
    size_t curve;
    double *swept, *initial; /* a value for each sweep, and for each state */
    double from, to;
    size_t points;
    number_list listed_points; /* in the order of travel; replaces `points` unless empty */
    number_list stops;
} plan;

plan plan_new(const task *job);
void plan_free(plan *next);
/* Reads a curve's numbers and sets the solver up for it, or complains and returns false. */
bool plan_curve(plan *next, odelet_solver *solver, size_t curve);
/* Plans every curve, so that bad input is refused before any output, and finds `listed_state`. */
bool check_plans(task *job);

/* Such as "k = 2, m = 0.5". */
void append_swept_values(const plan *next, byte_list *text);
/* What a message about the curve starts with, such as "curve 2 (k = 4): "; nothing for a lone one.
 */
void append_curve_prefix(const plan *next, byte_list *text);
/* Whether x lies strictly after `mark` in the direction of travel. */
bool is_beyond(const plan *next, double x, double mark);

#endif
