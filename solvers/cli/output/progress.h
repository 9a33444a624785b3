/* The progress bar. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

typedef struct progress {
    const char *variable;
    bool has_terminal; /* standard error is one */
    bool is_drawn;
    double started;
} progress;

/* From an arbitrary origin. */
double seconds_now(void);

progress progress_start(const char *variable);
/* `done` is from 0 to 1, or NaN if there is no telling. */
void progress_draw(progress *bar, double done, double x);
/* Call this before writing anything else to the terminal. */
void progress_erase(progress *bar);

#endif
