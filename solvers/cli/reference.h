/* What a name in a formula refers to. */
#ifndef CLI_REFERENCE_H
#define CLI_REFERENCE_H

#include "lexer.h"
#include "model.h"

/* Reads a state or one of its derivatives, a named formula, the independent variable or a built-in
 * constant, and gives the instruction that pushes it. The current token is a name. */
bool read_reference(model *system, lexer *tokens, instruction *step);

#endif
