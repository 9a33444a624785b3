/* What a name in a formula refers to. */
#ifndef ODELET_MODEL_REFERENCE_H
#define ODELET_MODEL_REFERENCE_H

#include "reading.h"

/* Whether the model, or the function being read, gives the name a meaning that hides others. */
bool odl_is_own_name(const reading *r, span name);
/* Reads a name, with its primes or its /dt. For a term of the kinds ..._AT, the arguments follow.
 */
term odl_read_reference(reading *r, lexer *tokens);

#endif
