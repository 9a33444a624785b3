/* What Unicode characters mean in a model, whatever the locale. */
#ifndef CLI_CHARACTERS_H
#define CLI_CHARACTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The ASCII character that a pasted one stands for, such as - for U+2212; else the same one. */
uint32_t plain_character(uint32_t character);
/* The digit or minus sign that a superscript shows, or 0. */
char superscript_character(uint32_t character);
bool is_digit(uint32_t character);
bool is_letter(uint32_t character);
/* Control characters, and those that reorder text, are not safe to echo. */
bool is_printable(uint32_t character);
/* Columns on a terminal. */
size_t character_width(uint32_t character);

#endif
