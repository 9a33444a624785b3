/* Turns text as people save it into UTF-8 with \n line ends. */
#ifndef CLI_DECODE_H
#define CLI_DECODE_H

#include "base/allocation.h"

#include <stdint.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD }; /* stands for bytes that encode nothing */

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and anything else as
 * Windows-1252. What is appended to `text` is valid UTF-8 without NULs. */
void decode_text(const char *bytes, size_t size, byte_list *text);

/* Returns the length of the UTF-8 sequence at `bytes`, or 0 if it is not valid. size > 0. */
size_t read_utf8(const char *bytes, size_t size, uint32_t *character);

#endif
