/* Runs a task's curves, on a thread for each core. */
#ifndef CLI_WORKERS_H
#define CLI_WORKERS_H

#include "input/task.h"
#include "output/destination.h"

/* Writes the table, the messages and the statistics, and fills in the figure. None of them depends
 * on the number of threads. Returns whether every curve was solved. */
bool run_curves(const task *job, destination *out, figure *picture);

#endif
