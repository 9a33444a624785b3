/* The CSV on standard output. Names hold only letters, digits, underscores and primes, so no field
 * needs quotes and none can start a spreadsheet formula. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "task.h"

/* The points of the rows. The last is always `to`. */
typedef struct grid {
    double from, to;
    size_t count;
    const number_list *listed;
} grid;

/* The points of --at, or else those of --points, which needs a finite range. */
grid grid_for(const task *job, double from, double to);
double row_point(const grid *rows, size_t index);
/* Whether x lies strictly after `mark` in the task's direction of travel. */
bool is_beyond(const task *job, double x, double mark);

/* Both do nothing unless the task wants a table. */
void write_header(const task *job);
void write_row(const task *job, size_t curve, double x, const double *y);

#endif
