#include "budget.h"

/* Evaluations that take hours at the least: too many for any run, unless the user insists. */
#define ENDLESS_WORK 5e11

outcome odl_review_budget(rhs *f, double x)
{
    budget *const b = &f->budget;
    const double work = (double)work_done(f);
    if (b->user->work_limit > 0) {
        return odl_fail(f->report, ODELET_WORK_LIMIT, x,
                        "%.0f evaluations are spent; raise it with odelet_set_work_limit", work);
    }
    if (!(projected_work(f, b->pace, x, fabs(b->target - x)) <= ENDLESS_WORK)) {
        return odl_fail(f->report, ODELET_WORK_LIMIT, x,
                        "after %.0f evaluations no end is in sight; shorten the range, or insist "
                        "with odelet_set_work_limit",
                        work);
    }
    b->pace = mark_work(f, x);
    return GOING;
}

void odl_refund_work(rhs *f, work_mark mark)
{
    f->budget.uncounted += work_done(f) - mark.work;
    f->budget.pace = mark;
}
