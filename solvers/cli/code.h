/* Formulas as postfix code for a stack machine that works on eight points at a time. Nothing is
 * reordered or fused: each operation written is one operation done. */
#ifndef CLI_CODE_H
#define CLI_CODE_H

#include "builtins.h"

#include <odelet.h>

typedef enum opcode {
    /* These push a value. */
    OP_NUMBER,
    OP_VARIABLE,
    OP_STATE,
    OP_DEFINITION,
    /* These replace one, as many as the function takes, and three. */
    OP_NEGATE,
    OP_NOT,
    OP_CALL,
    OP_SELECT,
    /* These replace two. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AND,
    OP_OR
} opcode;

typedef struct instruction {
    opcode op;
    uint32_t at; /* in the source, whose size limit is far below 4 GiB */
    union {
        double number;
        size_t index; /* of a state or definition */
        const builtin_function *function;
    };
} instruction;

typedef struct lanes {
    double lane[ODELET_BATCH];
} lanes;

/* Starts zeroed. */
typedef struct code_buffer {
    instruction *items;
    size_t count, capacity;
    lanes *stack; /* scratch, deep enough for any formula emitted */
    size_t stack_capacity;
    size_t depth; /* of the stack after the last instruction */
} code_buffer;

typedef struct code_inputs {
    const double *x, *y;
    bool is_batch; /* x and y are laid out as in odelet_rhs_batch; otherwise they are one point */
    const lanes *definitions;
} code_inputs;

/* Whether the instruction needs code_inputs. */
bool reads_input(const instruction *step);
void code_emit(code_buffer *code, instruction step);
/* `formula` is the range of instructions of one whole formula. */
lanes code_run(const code_buffer *code, span formula, const code_inputs *inputs);
void code_free(code_buffer *code);

#endif
