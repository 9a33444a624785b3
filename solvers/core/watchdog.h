/* Ends a run that would never finish. Progress is reviewed after each window of attempts. */
#ifndef ODELET_WATCHDOG_H
#define ODELET_WATCHDOG_H

#include "report.h"

typedef struct stepper stepper;

#define WINDOW 128U
/* A run crawls when this many windows in a row have not sped up. */
#define SLOW_WINDOWS 3
/* A crawl with a known cause is given up when the rest would take more evaluations than this. */
#define HOPELESS_WORK 2e7

typedef struct {
    unsigned attempts, rejections, undefined, jumps, stiff;
} window_counts;

typedef struct {
    window_counts now, last;
    double window_x, last_advance;
    uint64_t window_work;
    unsigned slow_windows, noisy_windows; /* in a row */
} watchdog;

void odl_watch_start(watchdog *w, const stepper *st);

/* Before each attempt. When a window shows a crawl, `work_left` gets the work that the rest would
 * take. */
outcome odl_watch(watchdog *w, const stepper *st, double *work_left);

static inline void watch_rejection(watchdog *w, outcome why)
{
    w->now.rejections++;
    w->now.undefined += why == UNDEFINED;
}

#endif
