/* A register machine that evaluates formulas at eight points at once. A register is one block of
 * lanes. Instructions of one kind come in runs, so that choosing the kind costs next to nothing.
 * Every operation rounds as it would alone: none is fused or reordered. */
#ifndef ODELET_MACHINE_H
#define ODELET_MACHINE_H

#include <stddef.h>
#include <stdint.h>

/* a, b and c are registers, and K the constant that b names. */
typedef enum {
    MACHINE_OTHER, /* left to the caller */

    /* a is the place of a state's first lane, or the number of a constant or a lane; `to` of
     * MACHINE_STORE is the place of a result's first lane. */
    MACHINE_X,
    MACHINE_STATE,
    MACHINE_CONSTANT,
    MACHINE_UNIT, /* 1 in one lane, and 0 in the others */
    MACHINE_STORE,

    MACHINE_ADD,
    MACHINE_SUBTRACT,
    MACHINE_MULTIPLY,
    MACHINE_DIVIDE,
    MACHINE_POWER,
    MACHINE_PLUS_K,
    MACHINE_MINUS_K,
    MACHINE_K_MINUS,
    MACHINE_TIMES_K,
    MACHINE_OVER_K,
    MACHINE_K_OVER,
    MACHINE_TO_THE_K,
    MACHINE_PLUS_PRODUCT,   /* c + a b */
    MACHINE_MINUS_PRODUCT,  /* c - a b */
    MACHINE_TIMES_PRODUCT,  /* c (a b) */
    MACHINE_PLUS_MULTIPLE,  /* c + a K */
    MACHINE_MINUS_MULTIPLE, /* c - a K */
    MACHINE_TIMES_MULTIPLE, /* c (a K) */

    MACHINE_LESS,
    MACHINE_LESS_EQUAL,
    MACHINE_GREATER,
    MACHINE_GREATER_EQUAL,
    MACHINE_EQUAL,
    MACHINE_UNEQUAL,
    MACHINE_AND,
    MACHINE_OR,
    MACHINE_SELECT, /* a ? b : c */
    MACHINE_MIN,
    MACHINE_MAX,
    MACHINE_NEGATE,
    MACHINE_ABS,
    MACHINE_SQRT,

    /* With libmvec, these and the powers are within 4 ulps; without, they are libm's. Constant
     * powers 2, 3 and 4 are always products. */
    MACHINE_EXP,
    MACHINE_LOG,
    MACHINE_SIN,
    MACHINE_COS,
    MACHINE_LOG10,
    MACHINE_TAN,
    MACHINE_TANH,
    MACHINE_SINH,
    MACHINE_COSH,
    MACHINE_ATAN,
    MACHINE_ASIN,
    MACHINE_ACOS,
    MACHINE_EXPM1,
    MACHINE_LOG1P
} machine_op;

/* Registers are named by the place of their first lane. */
typedef struct {
    uint32_t to, a, b, c;
} machine_instruction;

typedef struct {
    machine_op op;
    uint32_t length; /* at least 1 */
} machine_run;

typedef struct {
    size_t run_count;
    const machine_run *runs;
    const machine_instruction *instructions;
} machine_code;

typedef struct {
    const double *x, *y, *constants;
    double *registers, *results;
    /* Gets the runs of MACHINE_OTHER. */
    void (*other)(void *context, const machine_instruction *first, const machine_instruction *end);
    void *context;
} machine_state;

typedef struct {
    void (*execute)(const machine_code *code, const machine_state *m);
} machine_kernels;

#endif
