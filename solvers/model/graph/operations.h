/* What a node of a graph can be, and all that is known of each kind but its derivative. */
#ifndef ODELET_MODEL_OPERATIONS_H
#define ODELET_MODEL_OPERATIONS_H

#include "kernels/machine.h"

#include <stdbool.h>

/* clang-format off */
typedef enum {
    OP_NUMBER,
    /* These have an index. */
    OP_X, OP_STATE,
    OP_UNIT,   /* 1 in one lane: the seed of a derivative */
    OP_LISTED, /* the value that a list has for the present curve */
    OP_NAMED,  /* its operand, unless the program has set this constant */
    OP_UNLESS_SET, /* the derivative of that: its operand, or else 0 */
    OP_TABLE, OP_TABLE_SLOPE,
    /* These are functions of their operands. */
    OP_GUARD, /* a, unless b is NaN */
    OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE, OP_POWER, OP_NEGATE,
    OP_SELECT, OP_MIN, OP_MAX, OP_ABS, OP_FDIM, OP_COPYSIGN, OP_FMOD, OP_MOD, OP_REMAINDER,
    OP_SQRT, OP_CBRT, OP_HYPOT, OP_EXP, OP_EXP2, OP_EXPM1, OP_LOG, OP_LOG2, OP_LOG10, OP_LOG1P,
    OP_SIN, OP_COS, OP_TAN, OP_ASIN, OP_ACOS, OP_ATAN, OP_ATAN2,
    OP_SINH, OP_COSH, OP_TANH, OP_ASINH, OP_ACOSH, OP_ATANH,
    OP_ERF, OP_ERFC, OP_FMA, OP_LDEXP, OP_NEXTAFTER,
    /* These turn in places that no simple rule gives. */
    OP_GAMMA, OP_LGAMMA, OP_DIGAMMA, OP_J0, OP_J1, OP_JN, OP_Y0, OP_Y1, OP_YN,
    /* These are constant between their jumps. */
    OP_LESS, OP_LESS_EQUAL, OP_GREATER, OP_GREATER_EQUAL, OP_EQUAL, OP_UNEQUAL, OP_AND, OP_OR,
    OP_SIGN, OP_HEAVISIDE,
    OP_FLOOR, OP_CEIL, OP_TRUNC, OP_ROUND, OP_RINT, OP_LOGB, OP_ISNAN, OP_ISINF, OP_ISFINITE,
    OP_COUNT
} opcode;
/* clang-format on */

/* The margin of an operation that may break: it does so where the margin changes its level. */
typedef enum {
    MARGIN_NONE,
    MARGIN_FIRST,
    MARGIN_SECOND,
    MARGIN_DIFFERENCE,
    MARGIN_QUOTIENT
} margin_kind;

typedef struct {
    const char *name; /* in a formula, or NULL */
    size_t arity;
    union {
        double (*unary)(double);
        double (*binary)(double, double);
        double (*ternary)(double, double, double);
    };
    machine_op machine;
    margin_kind margin;
    opcode level; /* a function of the margin that never falls */
} operation;

const operation *odl_operation(opcode op);
/* OP_COUNT if there is no function of that name. */
opcode odl_find_function(const char *name, size_t length);

static inline bool is_step(opcode op)
{
    return op >= OP_LESS;
}

static inline double apply(opcode op, double a, double b, double c)
{
    const operation *const kind = odl_operation(op);
    return kind->arity == 1   ? kind->unary(a)
           : kind->arity == 2 ? kind->binary(a, b)
                              : kind->ternary(a, b, c);
}

#endif
