/* What the configurations of CVODE and CVODES share. */
#ifndef BENCH_CVODE_H
#define BENCH_CVODE_H

#include "entrant.h"

#include <nvector/nvector_serial.h>

typedef struct cvode {
    void *memory;
    N_Vector y;
} cvode;

SUNContext cvode_context(void);

/* It has its tolerances, and no linear solver yet. */
cvode cvode_new(int method, const attempt *task);

/* Goes on from the output before, and restarts at each stop on the way. */
bool cvode_reach_output(cvode solver, const attempt *task, size_t k);

void cvode_free(cvode solver, attempt *task); /* leaves its count of steps in the task */
bool cvode_run_and_free(cvode solver, attempt *task);

#endif
