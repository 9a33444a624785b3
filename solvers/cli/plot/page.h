/* What a figure is drawn on: gnuplot's terminal, its size and its margins. */
#ifndef CLI_PAGE_H
#define CLI_PAGE_H

#include "figure.h"

#include <stdio.h>

size_t most_panels_on(plot_format format);
size_t most_key_entries_on(plot_format format, size_t panel_count);
/* Several panels get the same margins, with room for a key of `key_width` characters. */
void write_page(plot_format format, size_t panel_count, size_t key_width, FILE *script);

#endif
