/* The parser of formulas. */
#ifndef CLI_FORMULA_H
#define CLI_FORMULA_H

#include "lexer.h"
#include "model.h"

/* Appends the code of one formula to the model, and gives its range. Stops at the first token
 * that cannot continue the formula. */
bool parse_formula(model *system, lexer *tokens, span *code);
/* Appends a further formula, whose value goes on the stack above that of the last. */
bool parse_operand(model *system, lexer *tokens);

#endif
