/* Turns a stored solution into the lines of a figure. */
#ifndef CLI_SAMPLER_H
#define CLI_SAMPLER_H

#include "figure.h"

#include <odelet.h>

typedef struct plotted_path {
    const odelet_solution *solution;
    double from, to;
    /* Gives the horizontal coordinate at x and then each formula, or returns false. */
    bool (*locate)(void *data, double x, double *coordinates);
    void *data;
} plotted_path;

void sample_curve(const figure *picture, size_t curve, const plotted_path *path);

#endif
