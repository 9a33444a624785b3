/* Puts a curve into the task's figure. */
#ifndef CLI_DRAWING_H
#define CLI_DRAWING_H

#include "engine.h"

/* Adds the lines of the engine's present curve over [from, to], if the task wants a plot. */
void draw_curve(engine *runner, const odelet_solution *solution, double from, double to);

#endif
