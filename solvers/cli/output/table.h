/* The CSV: the independent variable, the task's columns and sensitivities, the swept values and the
 * curve's number. Without a table, an integral is its value alone, or with a sweep a row for each
 * curve. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "input/plan.h"

/* Appends nothing if the output is not CSV. */
void append_header(const task *job, byte_list *text);
/* What all rows of a curve end with. */
void append_row_end(const plan *curve, byte_list *text);
/* `values` are the task's columns, and then its sensitivities. */
void append_row(const task *job, double x, const double *values, const byte_list *row_end,
                byte_list *text);
void append_integral(const plan *curve, double value, byte_list *text);

#endif
