/* Formulas given on the command line. */
#ifndef CLI_ARGUMENT_H
#define CLI_ARGUMENT_H

#include "lexer.h"
#include "model.h"

/* Adds the text to the source, so that a fault in it gets its caret, and starts on it. */
lexer begin_argument(source *input, const char *origin, const char *text);
/* Refuses whatever is left of the argument. */
bool end_argument(lexer *tokens);
/* Refuses the latest argument as a whole. */
bool refuse_argument(source *input, const char *cause);

bool read_constant_argument(model *system, const char *origin, const char *text, double *value);
bool read_list_argument(model *system, const char *origin, const char *text, number_list *values);

#endif
