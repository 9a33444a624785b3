/* Runs gnuplot. */
#ifndef CLI_GNUPLOT_H
#define CLI_GNUPLOT_H

#include "plot.h"

/* Draws the plot to the task's file or to standard output, or complains and returns false. */
bool draw_plot(const plot *picture);

#endif
