/* What keeps a long run alive to its user: the progress bar, flushed rows, and Ctrl-C. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "base/interrupts.h"
#include "task.h"

typedef struct progress {
    const task *job;
    size_t curve;
    bool has_terminal, shares_terminal; /* standard error is one; so is standard output */
    bool is_drawn;
    double started, refreshed; /* in seconds */
} progress;

progress progress_start(const task *job);
void progress_update(progress *bar, double x);
/* Call these before writing to standard error, and to standard output. */
void progress_erase(progress *bar);
void progress_make_room(progress *bar);

#endif
