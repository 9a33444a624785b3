/* Markdown goes to standard output. Given a directory, a section also leaves its text there as
 * SECTION.md and each of its tables as NAME.csv. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "support.h"

#include <stdbool.h>
#include <stdio.h>

void report_begin(const char *directory, const char *section);
bool report_end(void); /* whether the section said anything */
PRINTF_LIKE(1) void report_text(const char *format, ...);

/* NAME.EXTENSION in the section's directory, or NULL if there is no directory. */
FILE *report_open(const char *name, const char *extension);
void report_close(FILE *file); /* accepts NULL */

/* Cells are added row by row, headings first. */
typedef struct table table;

table *table_new(const char *name, const char *caption);
void table_headings(table *t, const char *headings); /* one or more, separated by '|' */
PRINTF_LIKE(2) void table_cell(table *t, const char *format, ...);
void table_number(table *t, double value); /* three digits or more; a dash for NaN */
void table_end_row(table *t);
bool table_is_empty(const table *t); /* but for its headings */
void table_finish(table *t);         /* prints it if it has rows, and frees it */
void table_file_away(table *t);      /* the same, to its CSV file only */

#endif
