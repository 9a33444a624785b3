/* What the command can be asked to do. Those that can fail complain and return false. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "engine.h"
#include "plot.h"

/* Each adds its curves to `picture`. */
bool run_solve(engine *runner, plot *picture);
bool run_integrate(engine *runner, plot *picture);
void print_help(void);

#endif
