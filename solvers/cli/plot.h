/* The lines of a plot, sampled from stored solutions. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include "polyline.h"
#include "task.h"

/* Starts zeroed but for `job`. */
typedef struct plot {
    const task *job;
    polyline *lines; /* for each curve, one per vertical formula; log10 on a logarithmic axis */
    size_t count, capacity;
} plot;

/* Adds the next curve's lines over [from, to], if the task wants a plot. Those of a NULL solution
 * are empty. */
void plot_add_curve(plot *picture, const odelet_solution *solution, double from, double to);
void plot_free(plot *picture);

#endif
