/* Colours of lines, as 0xRRGGBB. */
#ifndef CLI_COLOURS_H
#define CLI_COLOURS_H

#include <stdbool.h>
#include <stddef.h>

/* One of `count` different colours. Many, or more than ten in a sequence, run along a ramp. */
unsigned line_colour(size_t index, size_t count, bool is_sequence);

#endif
