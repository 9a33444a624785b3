/* What was done to y at one x, for those who carry a derivative or a difference across it. */
#ifndef ODELET_RESETS_H
#define ODELET_RESETS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t event;
    /* Its condition has crossed 0 smoothly, or in a step of its own, or through another reset. */
    enum { BY_ROOT, BY_STEP, BY_RESET } cause;
} fired_event;

typedef struct {
    double *before;   /* y */
    bool has_handler; /* one of the user's was called */
    bool is_timed;    /* the model's resets at known points came first */
    size_t count;
    fired_event *events; /* the model's that reset y, in the order of firing */
} reset_log;

#endif
