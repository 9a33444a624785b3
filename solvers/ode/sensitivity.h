/* Forward sensitivities. Once an element has passed for y, each column solves the linear equations
 * S' = J S + df/dp on the same nodes, by the same iteration and with the factors at hand. */
#ifndef ODELET_SENSITIVITY_H
#define ODELET_SENSITIVITY_H

#include "core/convergence.h"
#include "radau_error.h"
#include "saltation.h"
#include "variation.h"

typedef struct {
    stepper *st;
    size_t count; /* 0 unless they are wanted */
    column *columns;
    variation variation;
    saltation saltation;
    double *Z, *W, *residual, *step; /* a block each */
    backward_check backward;
    bool has_past;      /* the columns' accepted elements continue smoothly into the trial one */
    bool is_cut;        /* that one was rejected for a stop that has been put inside it */
    bool was_undefined; /* a derivative of f was not finite in the last trial */
    bool is_lost;       /* for the rest of the run, as `why` says */
    report why;
} sensitivities;

/* How y's element was solved. */
typedef struct {
    const stopping_rule *stop;
    const radau_table *table; /* NULL for sweeps */
    systems *linear;
    bool has_past;
} element_method;

void odl_sensitivities_lay_out(sensitivities *s, stepper *st, arena *memory);
/* After the stepper has started. */
outcome odl_sensitivities_start(sensitivities *s);

/* For a trial element that passes otherwise. It may raise its error. */
outcome odl_judge_sensitivities(sensitivities *s, element_method method);
void odl_sensitivities_accepted(sensitivities *s);

/* Around the delivery of events at x, after which y is as given. */
outcome odl_sensitivities_reach(sensitivities *s, double x);
outcome odl_sensitivities_resume(sensitivities *s, const reset_log *done, const double *y);

/* At the end of the accepted elements, or inside the last. */
void odl_sensitivities_at(const sensitivities *s, double x, double *dydp);

#endif
