/* The third pass: postfix code becomes nodes, and functions are written out. */
#ifndef ODELET_MODEL_LOWER_H
#define ODELET_MODEL_LOWER_H

#include "reading.h"

typedef struct {
    size_t definition;
    view seen;
    size_t next;      /* term */
    size_t arguments; /* where they begin on the stack; NO_INDEX unless this is a call */
    bool varies;
} lowering_frame;

/* Starts zeroed but for `r`. It has its own stack, since a chain may be a million long. */
typedef struct {
    reading *r;
    LIST_OF(lowering_frame) frames;
    node_list stack;
    size_t expansion; /* terms and nodes that calls have added */
    walk order;
    node_list images; /* by slot, while x is being replaced */
} lowering;

node_id odl_lower(lowering *l, size_t definition_index, view seen);
/* Whether it is a function of the independent variable, which then has a value of its own. */
bool odl_is_signal(const reading *r, const definition *entry);
/* odl_node, but a table's NaN is not lost in a comparison or a choice. */
node_id odl_operate(graph *g, opcode op, const node_id operand[3]);
_Noreturn void odl_refuse_missing_start(reading *r, size_t state);

#endif
