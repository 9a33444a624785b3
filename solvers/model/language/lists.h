/* Values and ranges such as 1..10 or 0..1 by 0.1, between commas, and perhaps in square brackets.
 */
#ifndef ODELET_MODEL_LISTS_H
#define ODELET_MODEL_LISTS_H

#include "reading.h"

/* Appends the code, and returns the list's number. One initial value is no list: NO_INDEX. */
size_t odl_parse_list(reading *r, lexer *tokens, list_role role);

#endif
