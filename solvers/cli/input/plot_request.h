/* The options that describe a plot. */
#ifndef CLI_PLOT_REQUEST_H
#define CLI_PLOT_REQUEST_H

#include "task.h"

/* Fills in `job->plot`, or complains and returns false. */
bool read_plot_request(task *job);
/* By the file's suffix; PLOT_NONE if it is not a picture's. */
plot_format picture_format(const char *path);

#endif
