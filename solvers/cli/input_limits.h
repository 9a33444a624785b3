/* What the command refuses. Each limit is far above real models, and docs/cli.md lists them. */
#ifndef CLI_INPUT_LIMITS_H
#define CLI_INPUT_LIMITS_H

enum {
    MAX_TEXT_MIB = 32, /* a dense linear system of 1,000 equations takes about 20 */
    MAX_TEXT_BYTES = MAX_TEXT_MIB * 1024 * 1024,
    MAX_DEFINITIONS = 1000000,
    MAX_STATES = 1000000,  /* the solver needs some kilobytes for each */
    MAX_NESTING = 1000,    /* keeps the parser's recursion within a megabyte of stack */
    MAX_ORDER = 100,       /* the header grows with its square */
    MAX_TOKEN_BYTES = 200, /* so that a message can quote any name or number whole */
    MAX_LIST_VALUES = 2000000,
    MAX_PLOT_LINES = 1000 /* more than a picture has rows of pixels */
};

#endif
