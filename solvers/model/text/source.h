/* All the text of a model in one UTF-8 buffer, so that an offset is enough to name a place, and the
 * fault that was found in it. */
#ifndef ODELET_MODEL_SOURCE_H
#define ODELET_MODEL_SOURCE_H

#include "pool.h"

#include <odelet.h>
#include <stdio.h>
#include <string.h>

#define NOWHERE SIZE_MAX /* the offset of a fault that has no place */

enum { CAUSE_SIZE = 1024, PLACE_SIZE = 320 };

typedef struct {
    size_t begin, end;
} span;

/* The arguments that "%.*s" needs to print a span. */
#define SPAN_TEXT(input, part) (int)((part).end - (part).begin), (input)->text.items + (part).begin

typedef struct {
    odelet_text_kind kind;
    const char *given_name; /* may be NULL */
    const char *origin;     /* the same in UTF-8, or empty */
    span text;              /* ends with a newline */
} source_piece;

typedef struct {
    size_t at;
    char cause[CAUSE_SIZE];
} fault;

typedef struct {
    pool *memory;
    bool may_open_files;
    FILE *open_file; /* to be closed after an escape */
    byte_list text;
    LIST_OF(source_piece) pieces;
    fault found;
    byte_list warnings;
} source;

void odl_add_piece(source *input, const odelet_text *given);
const source_piece *odl_piece_at(const source *input, size_t at);
/* The bytes of a file of at most MAX_TEXT_BYTES. A failure is blamed on `at`. */
byte_list odl_read_file(source *input, const char *path, size_t at);

/* Records the fault, and escapes. */
_Noreturn __attribute__((format(printf, 3, 4))) void odl_refuse_text(source *input, size_t at,
                                                                     const char *format, ...);

typedef struct {
    char text[PLACE_SIZE];
} place;

/* Such as "model.ode, line 3"; empty in a nameless text of one line. */
place odl_place(const source *input, size_t at);

static inline bool is_empty(span part)
{
    return part.begin == part.end;
}

static inline bool span_is(const source *input, span part, const char *word)
{
    const size_t length = part.end - part.begin;
    return strlen(word) == length && memcmp(input->text.items + part.begin, word, length) == 0;
}

#endif
