/* The operands of each command: where the model comes from. */
#ifndef CLI_OPERANDS_H
#define CLI_OPERANDS_H

#include "task.h"

/* Statements, files and standard input. */
bool read_solve_operands(task *job, const options *given);
/* The integrand and its limits, among any definitions. */
bool read_integrate_operands(task *job, const options *given);

#endif
