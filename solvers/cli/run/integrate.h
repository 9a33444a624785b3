/* odelet integrate. */
#ifndef CLI_INTEGRATE_H
#define CLI_INTEGRATE_H

#include "engine.h"

/* Computes, prints and draws the engine's present integral. */
void integrate_curve(engine *runner);

#endif
