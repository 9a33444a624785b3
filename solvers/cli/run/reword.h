/* The solver's messages speak of x, component numbers and C calls; the user knows names and
 * options. */
#ifndef CLI_REWORD_H
#define CLI_REWORD_H

#include "input/task.h"

/* Appends the message in the task's terms. What is not recognised is kept as it is, and so are
 * the user's file names and formulas. */
void reword(const task *job, odelet_status status, const char *message, byte_list *text);

#endif
