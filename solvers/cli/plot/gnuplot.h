/* Runs gnuplot. */
#ifndef CLI_GNUPLOT_H
#define CLI_GNUPLOT_H

#include "figure.h"

/* Draws to the style's file or to standard output, or complains and returns false. */
bool draw_figure(const figure *picture);

#endif
