/* Turns text as people save it into UTF-8 with \n line ends. */
#ifndef ODELET_MODEL_DECODE_H
#define ODELET_MODEL_DECODE_H

#include "pool.h"

#include <stdint.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD }; /* stands for bytes that encode nothing */

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and anything else as
 * Windows-1252. What is appended to `text` is valid UTF-8 without NULs. */
void odl_decode(pool *memory, const char *bytes, size_t size, byte_list *text);

/* Returns the length of the UTF-8 sequence at `bytes`, or 0 if it is not valid. size > 0. */
size_t odl_read_utf8(const char *bytes, size_t size, uint32_t *character);

#endif
