/* A plot as gnuplot commands. */
#ifndef CLI_PLOT_SCRIPT_H
#define CLI_PLOT_SCRIPT_H

#include "plot.h"

/* The script draws to gnuplot's standard output, so it holds no file name. */
void write_plot_script(const plot *picture, FILE *script);

#endif
