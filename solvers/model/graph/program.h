/* Formulas as code for the register machine. */
#ifndef ODELET_MODEL_PROGRAM_H
#define ODELET_MODEL_PROGRAM_H

#include "walk.h"

typedef struct {
    machine_code code;
    size_t length, register_count;
    const node_id *others; /* the node of each MACHINE_OTHER */
} program;

/* Result i is roots[i]. The functions of nodes whose slot is set in `by_libm` give just what
 * odl_evaluate gives; it covers the first `marked` slots. */
typedef struct {
    const node_id *roots;
    size_t count;
    const bool *by_libm;
    size_t marked;
} program_request;

/* The program belongs to the graph's pool. */
program odl_compile(const graph *g, program_request wanted, pool *scratch);

#endif
