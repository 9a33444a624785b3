/* One thread's solver, and what it has to say about its present curve. */
#ifndef CLI_ENGINE_H
#define CLI_ENGINE_H

#include "input/plan.h"
#include "output/relay.h"
#include "statistics.h"

/* Must not move while open, since the progress callback points to it. */
typedef struct engine {
    const task *job;
    relay *queue;
    const figure *picture;
    odelet_solver *solver;
    plan curve;

    double *columns;
    byte_list rows, row_end, messages; /* not yet given to the relay */
    bool lacks_column;                 /* of this curve, and has said so */
    bool is_retracing; /* rows that are written, whose plot is owed even after Ctrl-C */
    double refreshed;  /* when the user last saw progress, in seconds */

    statistics totals; /* of all its curves */
    bool has_failed;
} engine;

void engine_open(engine *runner, const task *job, relay *queue, const figure *picture);
void engine_close(engine *runner);

/* Returns false if the curve cannot be solved. End it either way. */
bool engine_begin_curve(engine *runner, size_t curve);
void engine_end_curve(engine *runner);

/* Does nothing unless the task wants a table. For sensitivities, the solver must be at x. */
void engine_write_row(engine *runner, double x, const double *y);
/* Call this when a run has just ended: for a failure, a warning of the error check, and --stats. */
void engine_report(engine *runner, odelet_status status);

#endif
