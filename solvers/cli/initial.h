/* Initial values. */
#ifndef CLI_INITIAL_H
#define CLI_INITIAL_H

#include "derivative.h"
#include "model.h"

/* Reads what follows the opening parenthesis of y'(0) = 1. */
bool read_initial_value(model *system, lexer *tokens, derivative subject);
/* Refuses a model in which a state has none. */
bool check_initial_values(const model *system);

#endif
