/* The library's solver, set up for a task. */
#ifndef CLI_ENGINE_H
#define CLI_ENGINE_H

#include "program.h"
#include "progress.h"

/* Must not move while open, since the callbacks point to it. */
typedef struct engine {
    const task *job;
    odelet_solver *solver;
    program slopes, event;
    progress bar;
} engine;

/* Complains and returns false if the library refuses a setting. Close the engine either way. */
bool engine_open(engine *runner, const task *job);
void engine_close(engine *runner);
/* Complains with the solver's message about the run that has just failed. */
void engine_explain(engine *runner, odelet_status status);
/* Warns if the error check has lost trust in the run that has just ended. */
void engine_warn(engine *runner);

#endif
