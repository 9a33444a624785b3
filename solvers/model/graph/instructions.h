/* The first step of compiling: an instruction for each node, before registers are chosen. */
#ifndef ODELET_MODEL_INSTRUCTIONS_H
#define ODELET_MODEL_INSTRUCTIONS_H

#include "program.h"

typedef struct {
    machine_op op;
    uint32_t field[3]; /* a, b and c */
    bool is_task[3];   /* the field is an earlier task, whose register it is to name */
    uint32_t origin;   /* the node, or for MACHINE_STORE the number of the result */
} task;

typedef LIST_OF(task) task_list;

/* Depth first, which keeps few values alive at a time. */
task_list odl_choose_instructions(const graph *g, program_request wanted, pool *scratch);

#endif
