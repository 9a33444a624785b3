#include "message.h"

#include "characters.h"
#include "decode.h"

enum {
    CONTEXT_BYTES = 60,       /* of a long line, shown on each side of the caret */
    MOST_WARNING_BYTES = 2000 /* more would only say the same again */
};

static void put(message_buffer *out, const char *bytes, size_t size)
{
    if (size >= out->room) {
        out->room = 0;
        return;
    }
    memcpy(out->text, bytes, size);
    out->text += size;
    out->room -= size;
    *out->text = '\0';
}

size_t odl_echo(message_buffer *out, const char *text, size_t size)
{
    size_t columns = 0;
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        const size_t length = odl_read_utf8(text + at, size - at, &character);
        if (length > 0 && odl_is_printable(character)) {
            put(out, text + at, length);
            columns += odl_character_width(character);
        } else {
            put(out, character == '\t' ? " " : "?", 1);
            columns++;
        }
        at += length > 0 ? length : 1;
    }
    return columns;
}

static size_t echo_string(message_buffer *out, const char *text)
{
    return odl_echo(out, text, strlen(text));
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static void echo_line_and_caret(message_buffer *out, const char *text, size_t at)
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
    put(out, "\n", 1);
    size_t column = echo_string(out, begin > 0 && text[begin - 1] != '\n' ? "  ..." : "  ");
    column += odl_echo(out, text + begin, at - begin);
    odl_echo(out, text + at, end - at);
    echo_string(out, text[end] == '\n' ? "" : "...");
    put(out, "\n", 1);
    for (; column > 0; column--) {
        put(out, " ", 1);
    }
    put(out, "^", 1);
}

static void echo_place(message_buffer *out, const source *input, size_t at)
{
    const place where = odl_place(input, at);
    echo_string(out, where.text);
    echo_string(out, where.text[0] ? ": " : "");
}

void odl_write_fault(const source *input, message_buffer out)
{
    const size_t at = input->found.at;
    if (at != NOWHERE) {
        echo_place(&out, input, at);
    }
    echo_string(&out, input->found.cause);
    if (at != NOWHERE) {
        echo_line_and_caret(&out, input->text.items, at);
    }
}

void odl_warn(source *input, size_t at, const char *cause)
{
    if (input->warnings.count < MOST_WARNING_BYTES) {
        char line[PLACE_SIZE + CAUSE_SIZE] = "";
        message_buffer out = {line, sizeof line};
        put(&out, "\n", input->warnings.count > 0);
        echo_place(&out, input, at);
        echo_string(&out, cause);
        odl_append_text(input->memory, &input->warnings, line);
    }
}

void odl_write_warnings(const source *input, message_buffer out)
{
    const char *const text = input->warnings.items;
    for (size_t at = 0; at < input->warnings.count;) {
        const size_t length = strcspn(text + at, "\n");
        put(&out, "\n", at > 0);
        odl_echo(&out, text + at, length);
        at += length + 1;
    }
}
