/* odelet solve. */
#ifndef CLI_SOLVE_H
#define CLI_SOLVE_H

#include "engine.h"

/* Solves, prints and draws the engine's present curve. */
void solve_curve(engine *runner);

#endif
