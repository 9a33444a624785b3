#include "budget.h"

/* Without a user's limit, each stretch of this much work must cover this share of what is left. */
#define PACE_WORK UINT64_C(50000000)
#define LEAST_PACE 1e-4

outcome odl_check_budget(rhs *f, double x)
{
    budget *const b = &f->budget;
    const uint64_t limit = b->user->work_limit;
    const uint64_t work = work_done(f);
    if (limit > 0 && work >= limit) {
        return odl_fail(f->report, ODELET_WORK_LIMIT, x,
                        "%.0f evaluations are spent; raise it with odelet_set_work_limit",
                        (double)work);
    }
    if (limit > 0 || work < b->pace_work + PACE_WORK) {
        return GOING;
    }
    if (!(fabs(x - b->pace_x) >= LEAST_PACE * fabs(b->target - x))) {
        return odl_fail(f->report, ODELET_WORK_LIMIT, x,
                        "after %.0f evaluations no end is in sight; shorten the range, or insist "
                        "with odelet_set_work_limit",
                        (double)work);
    }
    b->pace_work = work;
    b->pace_x = x;
    return GOING;
}

void odl_refund_work(rhs *f, double x, uint64_t work)
{
    f->budget.uncounted += work_done(f) - work;
    f->budget.pace_work = work;
    f->budget.pace_x = x;
}

outcome odl_report_progress(const rhs *f, double x)
{
    const odelet_progress progress = f->budget.user->progress;
    return !progress || progress(x, f->data) == ODELET_CONTINUE
               ? GOING
               : odl_fail(f->report, ODELET_CANCELLED, x,
                          "the progress callback asked to stop; odelet_advance resumes the run");
}
