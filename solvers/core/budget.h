/* The user's hold on a run: the work limit and the progress callback. Both pause it, and leave it
 * able to go on as if they had not. */
#ifndef ODELET_BUDGET_H
#define ODELET_BUDGET_H

#include "rhs.h"

/* What counts against the limit. */
static inline uint64_t work_done(const rhs *f)
{
    return f->evaluations + f->budget.event_work - f->budget.uncounted;
}

/* Fails if the work is over the user's limit or, without one, if at this pace the run would not
 * end. x is how far the run has come. */
outcome odl_check_budget(rhs *f, double x);

/* The run goes back to x, where it had done that much work, and is charged only once. */
void odl_refund_work(rhs *f, double x, uint64_t work);

outcome odl_report_progress(const rhs *f, double x);

#endif
