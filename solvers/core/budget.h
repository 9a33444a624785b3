/* The user's hold on a run: the work limit and the progress callback. Both pause it, and leave it
 * able to go on as if they had not. */
#ifndef ODELET_BUDGET_H
#define ODELET_BUDGET_H

#include "rhs.h"

/* Evaluations that are worth a try. A run is given up if the rest would take more and the cause is
 * known, or if so many have been spent without getting anywhere. */
#define PATIENT_WORK UINT64_C(50000000)

/* What counts against the limit. */
static inline uint64_t work_done(const rhs *f)
{
    return f->evaluations + f->budget.event_work - f->budget.uncounted;
}

/* What it would take to cover `left`, at the pace of the work since the mark. */
static inline double projected_work(const rhs *f, work_mark since, double x, double left)
{
    return (double)(work_done(f) - since.work) * left / fabs(x - since.x);
}

static inline work_mark mark_work(const rhs *f, double x)
{
    return (work_mark){x, work_done(f)};
}

outcome odl_review_budget(rhs *f, double x);

/* Fails if the work is over the user's limit or, without one, if at this pace the run would not
 * end. x is how far the run has come. */
static inline outcome check_budget(rhs *f, double x)
{
    const uint64_t limit = f->budget.user->work_limit;
    const uint64_t due = limit > 0 ? limit : f->budget.pace.work + PATIENT_WORK;
    return work_done(f) < due ? GOING : odl_review_budget(f, x);
}

/* The run goes back to a mark, and is charged only once for what it repeats. */
void odl_refund_work(rhs *f, work_mark mark);

static inline outcome report_progress(const rhs *f, double x)
{
    const odelet_progress progress = f->budget.user->progress;
    return !progress || progress(x, f->data) == ODELET_CONTINUE
               ? GOING
               : odl_fail(f->report, ODELET_CANCELLED, x,
                          "the progress callback asked to stop; odelet_advance resumes the run");
}

#endif
