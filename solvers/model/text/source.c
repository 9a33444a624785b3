#define _POSIX_C_SOURCE 200809L
#include "source.h"

#include "decode.h"
#include "input_limits.h"

#include <errno.h>
#include <stdarg.h>

void odl_refuse_text(source *input, size_t at, const char *format, ...)
{
    input->found.at = at;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(input->found.cause, sizeof input->found.cause, format, arguments);
    va_end(arguments);
    longjmp(*input->memory->escape, ESCAPE_FAULT);
}

static _Noreturn void refuse_file(source *input, const char *path, size_t at)
{
    if (errno == ENOMEM) {
        longjmp(*input->memory->escape, ESCAPE_NO_MEMORY);
    }
    char reason[MAX_TOKEN_BYTES] = "";
    strerror_r(errno, reason, sizeof reason);
    odl_refuse_text(input, at, "cannot read %.700s: %s", path, reason);
}

byte_list odl_read_file(source *input, const char *path, size_t at)
{
    if (!input->may_open_files) {
        odl_refuse_text(input, at, "this program does not let a model read files");
    }
    FILE *const file = input->open_file = fopen(path, "rb");
    if (!file) {
        refuse_file(input, path, at);
    }
    byte_list bytes = {0};
    char block[BUFSIZ];
    do {
        const size_t size = fread(block, 1, sizeof block, file);
        if (ferror(file)) {
            refuse_file(input, path, at);
        }
        odl_append_bytes(input->memory, &bytes, block, size);
    } while (!feof(file) && bytes.count <= MAX_TEXT_BYTES);
    fclose(file);
    input->open_file = NULL;
    if (bytes.count > MAX_TEXT_BYTES) {
        odl_refuse_text(input, at, "%.700s: a file may hold at most %d MiB of text", path,
                        MAX_TEXT_MIB);
    }
    return bytes;
}

void odl_add_piece(source *input, const odelet_text *given)
{
    const char *const name = given->name ? given->name : "";
    byte_list origin = {0};
    odl_decode(input->memory, name, strlen(name), &origin);

    const bool is_file = given->kind == ODELET_TEXT_FILE;
    const byte_list file = is_file ? odl_read_file(input, name, NOWHERE) : (byte_list){0};
    const size_t size = is_file ? file.count : given->length;
    const size_t begin = input->text.count;
    if (size > MAX_TEXT_BYTES || begin + size > MAX_TEXT_BYTES + input->pieces.count) {
        odl_refuse_text(input, NOWHERE, "%s%sa model may hold at most %d MiB of text", origin.items,
                        origin.count > 0 ? ": " : "", MAX_TEXT_MIB);
    }
    odl_decode(input->memory, is_file ? file.items : given->text, size, &input->text);
    odl_give_back(input->memory, file.items);
    odl_append_text(input->memory, &input->text, "\n");
    APPEND(input->memory, input->pieces,
           (source_piece){given->kind, given->name, origin.items, {begin, input->text.count}});
}

const source_piece *odl_piece_at(const source *input, size_t at)
{
    size_t index = input->pieces.count - 1;
    while (input->pieces.items[index].text.begin > at) {
        index--;
    }
    return &input->pieces.items[index];
}

static size_t count_newlines(const source *input, size_t begin, size_t end)
{
    size_t count = 0;
    for (size_t i = begin; i < end; i++) {
        count += input->text.items[i] == '\n';
    }
    return count;
}

place odl_place(const source *input, size_t at)
{
    const source_piece *const piece = odl_piece_at(input, at);
    place result;
    if (count_newlines(input, piece->text.begin, piece->text.end) == 1) {
        snprintf(result.text, sizeof result.text, "%.280s", piece->origin);
    } else {
        snprintf(result.text, sizeof result.text, "%.280s%sline %zu", piece->origin,
                 piece->origin[0] ? ", " : "", 1 + count_newlines(input, piece->text.begin, at));
    }
    return result;
}
