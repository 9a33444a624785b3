/* Ends a run that would never finish. Progress is reviewed after each window of attempts. */
#ifndef ODELET_WATCHDOG_H
#define ODELET_WATCHDOG_H

#include "rhs.h"
#include "thresholds.h"

typedef struct stepper stepper;

/* Long enough to average over a few features of a solution, and short enough to act early. */
#define WINDOW 128U

typedef struct {
    unsigned attempts, rejections, undefined, jumps, slides, stiff;
} window_counts;

typedef struct {
    window_counts now, last;
    work_mark window_began;
    double last_advance;
    bool is_hopeless; /* at the last window's pace, the rest would take more than PATIENT_WORK */
    unsigned slow_windows, noisy_windows; /* slow ones in a row; a quiet one halves the noisy */
} watchdog;

void odl_watch_start(watchdog *w, const stepper *st);

/* Before each attempt. */
static inline bool ends_window(watchdog *w)
{
    return ++w->now.attempts >= WINDOW;
}

/* The run crawls if several windows in a row have not sped up, and the rest would exceed any work
 * limit. This fails if rejections alone show that it will not end. */
outcome odl_review_window(watchdog *w, const stepper *st, bool *crawls);

/* Far more often than the controller misses a smooth solution. */
static inline bool is_frequent(unsigned count)
{
    return count > WINDOW / 4;
}

static inline void watch_rejection(watchdog *w, outcome why)
{
    w->now.rejections++;
    w->now.undefined += why == UNDEFINED;
}

/* More often than wild seeds would explain. */
static inline bool is_often_undefined(const watchdog *w)
{
    return w->now.undefined + w->last.undefined > 2 * CONFIRMATIONS;
}

/* These two say whether the cause is now certain. */
static inline bool watch_slide(watchdog *w)
{
    return ++w->now.slides + w->last.slides > CONFIRMATIONS;
}

static inline bool watch_noise(watchdog *w, bool noisy)
{
    w->noisy_windows = noisy ? w->noisy_windows + 1 : w->noisy_windows / 2;
    return w->noisy_windows >= CONFIRMATIONS;
}

#endif
