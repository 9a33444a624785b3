/* The options that describe a plot. */
#ifndef CLI_PLOT_REQUEST_H
#define CLI_PLOT_REQUEST_H

#include "task.h"

/* Fills in `job->plot`. The label of the independent variable, and of an integral, is empty. */
bool read_plot_request(task *job, const options *given);

#endif
