/* The parser of formulas. It appends postfix code, and stops at the first token that cannot
 * continue the formula. */
#ifndef ODELET_MODEL_FORMULA_H
#define ODELET_MODEL_FORMULA_H

#include "reading.h"

void odl_parse_formula(reading *r, lexer *tokens);

#endif
