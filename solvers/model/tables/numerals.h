/* Numbers as tables spell them, whatever the locale of the process. */
#ifndef ODELET_MODEL_NUMERALS_H
#define ODELET_MODEL_NUMERALS_H

#include <stdbool.h>
#include <stddef.h>

/* Part of a NUL-terminated text. */
typedef struct {
    const char *start, *end;
} span;

/* Sets of decimal marks. */
enum { POINT = 1, COMMA = 2, EITHER_MARK = POINT | COMMA };

/* The decimal marks with which `text` is a number: none for 1.2.3, either for 12 and 1.234. */
unsigned odl_possible_marks(span text);

/* Correctly rounded, and infinite on overflow. `mark` is one of the text's possible marks. */
double odl_numeral_value(span text, unsigned mark);

/* The length of the first of `prefixes`, which end with NULL, that `at` starts with, or 0. */
size_t odl_prefix_length(const char *at, const char *const prefixes[]);

size_t odl_count_digits(const char *at);

#endif
