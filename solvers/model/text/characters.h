/* What Unicode characters mean in a model, whatever the locale. */
#ifndef ODELET_MODEL_CHARACTERS_H
#define ODELET_MODEL_CHARACTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The ASCII character that a pasted one stands for, such as - for U+2212; else the same one. */
uint32_t odl_plain_character(uint32_t character);
/* The digit or minus sign that a superscript shows, or 0. */
char odl_superscript_character(uint32_t character);
bool odl_is_letter(uint32_t character);
/* Control characters, and those that reorder text, are not safe to echo. */
bool odl_is_printable(uint32_t character);
/* Columns on a terminal. */
size_t odl_character_width(uint32_t character);

static inline bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

#endif
