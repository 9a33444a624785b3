/* Formulas and lists that stand outside a model's definitions, which must be settled first. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "lexer.h"
#include "model.h"

/* A formula that does not vary and is not NaN. */
bool read_constant(model *system, lexer *tokens, double *value);

typedef enum list_context {
    LIST_OR_NUMBER, /* 1,5 would be a decimal comma */
    LIST_ONLY       /* 1,5 is two values */
} list_context;

/* Appends finite constants and ranges such as 1..10, separated by commas, with or without
 * square brackets around them all. */
bool read_list(model *system, lexer *tokens, list_context context, number_list *values);

/* These add a nameless definition and give its index. */
bool read_varying(model *system, lexer *tokens, size_t *index);
size_t add_single_step(model *system, instruction step);
/* "a < b", "a > b", "a = b" or "a", as a formula that crosses zero. */
bool read_event(model *system, lexer *tokens, size_t *index, odelet_direction *direction);

#endif
