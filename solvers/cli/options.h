/* The command line, split into options and operands but not yet interpreted. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum command { COMMAND_HELP, COMMAND_VERSION, COMMAND_SOLVE, COMMAND_INTEGRATE } command;

typedef enum option {
    OPTION_TO,
    OPTION_UNTIL,
    OPTION_POINTS,
    OPTION_AT,
    OPTION_TABLE,
    OPTION_STATS,
    OPTION_RTOL,
    OPTION_ATOL,
    OPTION_METHOD,
    OPTION_NON_NEGATIVE,
    OPTION_NO_CHECK,
    OPTION_STOPS,
    OPTION_MAX_STEP,
    OPTION_MAX_EVALS,
    OPTION_PLOT,
    OPTION_SHOW,
    OPTION_PHASE,
    OPTION_LOG,
    OPTION_COUNT
} option;

typedef struct options {
    command action;
    const char *value[OPTION_COUNT]; /* NULL if absent, and empty for a flag that is present */
    const char **operands;           /* free this afterwards */
    size_t operand_count;
} options;

/* Complains and returns false if the command line is malformed. */
bool parse_options(int argc, char *const *argv, options *result);
const char *option_name(option which);

#endif
