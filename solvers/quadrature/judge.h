/* One element of an integral, and its error. In a logarithmic chart the element integrates
 * G = f (x - origin); in a linear one G is f. */
#ifndef ODELET_JUDGE_H
#define ODELET_JUDGE_H

#include "check_points.h"
#include "ledger.h"

typedef struct {
    stepper *st;   /* whose trial element it fills in, */
    ledger *books; /* and the entries for that */
    double *edge;  /* f where the next element starts, or just inside a leg */
    bool at_leg_start;
    size_t worst; /* the component that decided the trial's error */
    bool rough;   /* its series has stopped falling */
    bool blurred; /* the rounding of x has shown in f */
    double bad_x; /* where f was last not finite */
    double *residual, *sample;
} judge;

void odl_judge_lay_out(judge *j, stepper *st, ledger *books, arena *memory);

/* After f was sampled at the nodes: turns it into G. Returns 0, or NaN if that is not finite. */
double odl_weigh_samples(judge *j);
outcome odl_judge_element(judge *j, const check_points *checks);

/* From f to G. */
static inline double stretch_at(const chart *map, double x)
{
    return map->kind == CHART_LOG ? x - map->origin : 1;
}

static inline double *node_value(const frame *fr, size_t i, size_t k)
{
    return &fr->F[node_index(fr->n, i, k)];
}

#endif
