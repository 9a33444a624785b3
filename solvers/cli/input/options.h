/* The command line, split into options and operands but not yet interpreted. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum command { COMMAND_HELP, COMMAND_VERSION, COMMAND_SOLVE, COMMAND_INTEGRATE } command;

typedef enum option {
    OPTION_SET,
    OPTION_SWEEP,
    OPTION_TO,
    OPTION_UNTIL,
    OPTION_POINTS,
    OPTION_AT,
    OPTION_COLUMNS,
    OPTION_SENSITIVITY,
    OPTION_TABLE,
    OPTION_OUTPUT,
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

typedef struct word_list {
    const char **items;
    size_t count;
} word_list;

typedef struct options {
    command action;
    const char *value[OPTION_COUNT]; /* NULL if absent, and empty for a flag that is present */
    word_list operands;
    word_list replacements, sweeps; /* every value of --set, and of --sweep */
} options;

/* Complains and returns false if the command line is malformed. Free the result either way. */
bool parse_options(int argc, char *const *argv, options *result);
void options_free(options *given);
const char *option_name(option which);

/* The operands of integrate are definitions, and formulas: the integrand and two limits. */
enum { INTEGRAL_FORMULAS = 3 };
bool is_definition(const char *operand);
size_t count_formulas(const options *given);

#endif
