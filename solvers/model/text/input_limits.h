/* What a model may not exceed. Each limit is far above real models; docs/models.md lists them. */
#ifndef ODELET_MODEL_INPUT_LIMITS_H
#define ODELET_MODEL_INPUT_LIMITS_H

enum {
    MIB = 1024 * 1024,
    MAX_TEXT_MIB = 32, /* a dense linear system of 1,000 equations takes about 20 */
    MAX_TEXT_BYTES = MAX_TEXT_MIB * MIB,
    MAX_ALL_TABLES_MIB = 128,
    MAX_TABLES = 1000,
    MAX_DEFINITIONS = 1000000,
    MAX_STATES = 1000000, /* the solver needs some kilobytes for each */
    MAX_NESTING = 1000,   /* keeps the parser's recursion within a megabyte of stack */
    MAX_ARGUMENTS = 100,
    MAX_EXPANSION = 10000000, /* functions that call each other twice grow exponentially */
    MAX_ORDER = 100,          /* the names grow with its square */
    MAX_TOKEN_BYTES = 200,    /* so that a message can quote any name or number whole */
    MAX_LIST_VALUES = 2000000
};

#endif
