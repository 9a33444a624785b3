/* The task's figure. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include "task.h"

typedef struct plot {
    const task *job;
    plot_style *style;
    const char **labels;
    figure drawing;
} plot;

plot plot_open(const task *job);
/* Adds the next curve's lines over [from, to], if the task wants a plot. */
void plot_add_curve(plot *picture, const odelet_solution *solution, double from, double to);
void plot_free(plot *picture);

#endif
