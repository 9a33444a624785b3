/* The run of an integral. Its tolerance applies to the final value, which is known only at the end.
 * So the range may be passed over again: more tightly after cancellation, or with the stops that a
 * search found where every sample was 0. Output points wait until those passes are made, and then
 * get a replay of the last, so that asking for them changes nothing. */
#ifndef ODELET_INTEGRAL_H
#define ODELET_INTEGRAL_H

#include "pass.h"

typedef enum {
    PASSES_OPEN,
    PASSES_SETTLED,
    /* The work limit ended them. The replay gives the points as far as they came, and they go on
     * when the limit is changed. */
    PASSES_CUT_OFF
} pass_stage;

typedef struct {
    pass pass;
    double *y0;
    pass_stage stage;
    uint64_t limit_met; /* the work limit that cut them off, or 0 */
    unsigned passes;
    work_mark pass_began;
    bool searched;
    check_points support; /* where the search found f not to be 0 */
} integral;

/* `in` is zeroed before. */
void odl_integral_lay_out(integral *in, const problem *p, rhs *f, arena *memory);
void odl_integral_release(integral *in);

/* Unless it `searches`, an integrand whose samples are all 0 is taken at its word. */
void odl_integral_start(integral *in, double x0, const double *y0, double x1, bool searches);
/* Goes on from (x, y), where f may have changed. */
void odl_integral_restart(integral *in, double x, const double *y);

/* Makes the passes that are still open, which ends at x1. */
outcome odl_make_passes(integral *in, odelet_solution *record);

/* The same for output along the way: afterward the last pass starts again. It fails only for a
 * pause, which leaves the stepper on an unfinished pass; other failures come again in the replay,
 * after the points that lie before them. `wanted` is the x that the user is waiting for. */
outcome odl_prepare_replay(integral *in, double wanted);

outcome odl_integral_next_element(integral *in, odelet_solution *record);

/* At x1: fails if the estimate misses the tolerance. */
outcome odl_check_final_error(const integral *in);

#endif
