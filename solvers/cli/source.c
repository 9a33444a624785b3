#include "source.h"

#include "characters.h"
#include "decode.h"
#include "input_limits.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { CONTEXT_BYTES = 60 }; /* of a long line, shown on each side of the caret */

bool source_add(source *input, const char *origin, const char *bytes, size_t size)
{
    if (input->text.count + size > MAX_TEXT_BYTES) {
        return source_fail(input, NOWHERE, "%s: a model may hold at most %d MiB of text", origin,
                           MAX_TEXT_MIB);
    }
    byte_list name = {0};
    decode_text(origin, strlen(origin), &name);
    append_bytes(&name, "", 0);
    input->pieces = reserve(input->pieces, &input->piece_capacity, input->piece_count + 1,
                            sizeof *input->pieces);
    input->pieces[input->piece_count++] = (source_piece){name.items, input->text.count};
    decode_text(bytes, size, &input->text);
    append_bytes(&input->text, "\n", 1);
    return true;
}

bool source_add_stream(source *input, const char *origin, FILE *stream)
{
    byte_list bytes = {0};
    char block[BUFSIZ];
    do {
        append_bytes(&bytes, block, fread(block, 1, sizeof block, stream));
    } while (!feof(stream) && !ferror(stream) && bytes.count <= MAX_TEXT_BYTES);
    const bool added =
        ferror(stream) ? source_fail(input, NOWHERE, "cannot read %s: %s", origin, strerror(errno))
                       : source_add(input, origin, bytes.items, bytes.count);
    free(bytes.items);
    return added;
}

void source_free(source *input)
{
    for (size_t i = 0; i < input->piece_count; i++) {
        free(input->pieces[i].origin);
    }
    free(input->pieces);
    free(input->text.items);
}

bool source_fail(source *input, size_t at, const char *format, ...)
{
    if (!input->failed) {
        input->failed = true;
        input->fault_at = at;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(input->cause, sizeof input->cause, format, arguments);
        va_end(arguments);
    }
    return false;
}

static size_t count_newlines(const source *input, size_t begin, size_t end)
{
    size_t count = 0;
    for (size_t i = begin; i < end; i++) {
        count += input->text.items[i] == '\n';
    }
    return count;
}

void source_place(const source *input, size_t at, char place[PLACE_SIZE])
{
    size_t index = input->piece_count - 1;
    size_t end = input->text.count;
    while (input->pieces[index].begin > at) {
        end = input->pieces[index--].begin;
    }
    const source_piece *piece = &input->pieces[index];
    if (count_newlines(input, piece->begin, end) == 1) {
        snprintf(place, PLACE_SIZE, "%.280s", piece->origin);
    } else {
        snprintf(place, PLACE_SIZE, "%.280s, line %zu", piece->origin,
                 1 + count_newlines(input, piece->begin, at));
    }
}

/* Returns the columns taken. */
static size_t echo(const char *text, size_t size, FILE *stream)
{
    size_t columns = 0;
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        const size_t length = read_utf8(text + at, size - at, &character);
        if (length > 0 && is_printable(character)) {
            fwrite(text + at, 1, length, stream);
            columns += character_width(character);
        } else {
            fputc(character == '\t' ? ' ' : '?', stream);
            columns++;
        }
        at += length > 0 ? length : 1;
    }
    return columns;
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static void echo_line_and_caret(const char *text, size_t at, FILE *stream)
{
    size_t begin = at;
    while (begin > 0 && text[begin - 1] != '\n' &&
           (at - begin < CONTEXT_BYTES || continues_character(text[begin]))) {
        begin--;
    }
    size_t end = at;
    while (text[end] != '\n' && (end - at < CONTEXT_BYTES || continues_character(text[end]))) {
        end++;
    }
    const char *lead = begin > 0 && text[begin - 1] != '\n' ? "  ..." : "  ";
    size_t column = echo(lead, strlen(lead), stream);
    column += echo(text + begin, at - begin, stream);
    echo(text + at, end - at, stream);
    fprintf(stream, "%s\n%*s^\n", text[end] == '\n' ? "" : "...", (int)column, "");
}

void source_report(const source *input, FILE *stream)
{
    fputs("odelet: ", stream);
    if (input->fault_at != NOWHERE) {
        char place[PLACE_SIZE];
        source_place(input, input->fault_at, place);
        echo(place, strlen(place), stream);
        fputs(": ", stream);
    }
    echo(input->cause, strlen(input->cause), stream);
    fputc('\n', stream);
    if (input->fault_at != NOWHERE) {
        echo_line_and_caret(input->text.items, input->fault_at, stream);
    }
}

bool span_is(const source *input, span part, const char *word)
{
    const size_t length = part.end - part.begin;
    return strlen(word) == length && memcmp(input->text.items + part.begin, word, length) == 0;
}

bool spans_match(const source *input, span a, span b)
{
    const size_t length = a.end - a.begin;
    return b.end - b.begin == length &&
           memcmp(input->text.items + a.begin, input->text.items + b.begin, length) == 0;
}
