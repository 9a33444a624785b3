/* The parser of formulas and lists. Each appends postfix code, and stops at the first token that
 * cannot continue what it reads. */
#ifndef ODELET_MODEL_FORMULA_H
#define ODELET_MODEL_FORMULA_H

#include "reading.h"

void odl_parse_formula(reading *r, lexer *tokens);

#endif
