/* All the text of a run (files, arguments, the values of options) in one UTF-8 buffer, so that an
 * offset is enough to name a place, and the first fault found in that text. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "base/allocation.h"
#include "base/complain.h"

#include <stdint.h>
#include <stdio.h>

#define NOWHERE SIZE_MAX /* the offset of a fault that has no place */

enum { CAUSE_SIZE = 1024, PLACE_SIZE = 320 };

typedef struct span {
    size_t begin, end;
} span;

/* The arguments that "%.*s" needs to print a span. */
#define SPAN_TEXT(input, part) (int)((part).end - (part).begin), (input)->text.items + (part).begin

typedef struct source_piece {
    char *origin; /* "model.ode", "argument 2", "--to" */
    size_t begin;
} source_piece;

/* Starts zeroed. */
typedef struct source {
    byte_list text;
    source_piece *pieces;
    size_t piece_count, piece_capacity;
    bool failed;
    size_t fault_at;
    char cause[CAUSE_SIZE];
} source;

/* Each decodes and appends a piece, which always ends with a newline. */
bool source_add(source *input, const char *origin, const char *bytes, size_t size);
bool source_add_stream(source *input, const char *origin, FILE *stream);
void source_free(source *input);

/* Records a fault unless there is one already. Returns false, for `return source_fail(...)`. */
bool source_fail(source *input, size_t at, const char *format, ...) PRINTF_LIKE(3);
/* Such as "model.ode, line 3". */
void source_place(const source *input, size_t at, char place[PLACE_SIZE]);
/* Writes the place and cause of the fault, its line, and a caret. */
void source_report(const source *input, FILE *stream);

bool span_is(const source *input, span part, const char *word);
bool spans_match(const source *input, span a, span b);

#endif
