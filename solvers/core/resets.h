/* What was done to y at one x, for those who carry a derivative or a difference across it. */
#ifndef ODELET_RESETS_H
#define ODELET_RESETS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double *before;   /* y */
    bool has_handler; /* one of the user's was called */
    bool is_timed;    /* the model's resets at known points came first */
    size_t count;
    size_t *events; /* the model's that reset y, in the order of firing */
} reset_log;

#endif
