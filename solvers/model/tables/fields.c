#include "fields.h"

#include <string.h>

static size_t blank_length(const char *at, char separator)
{
    static const char *const fixed_spaces[] = {"\u00A0", "\u2007", "\u2009", "\u202F", NULL};
    if ((unsigned char)*at >= 0x80) {
        return odl_prefix_length(at, fixed_spaces);
    }
    return *at == ' ' || (*at == '\t' && separator != '\t');
}

static const char *skip_blanks(const char *at, char separator)
{
    for (size_t length = 1; length > 0; at += length) {
        length = blank_length(at, separator);
    }
    return at;
}

static const char *skip_blanks_and_breaks(const char *at)
{
    at = skip_blanks(at, BLANKS);
    while (*at == '\n') {
        at = skip_blanks(at + 1, BLANKS);
    }
    return at;
}

static bool ends_line(const char *at)
{
    return *at == '\n' || *at == '\0';
}

/* A spreadsheet's error value, such as #DIV/0!, is damaged data that must not vanish. */
static bool starts_comment(const char *at)
{
    static const char *const not_available[] = {"#N/A", "#N/B", "#N/D", "#NV", NULL};
    if (*at != '#') {
        return false;
    }
    const size_t word = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0\u00A1\u00BF");
    const bool is_error = word > 0 && (at[1 + word] == '!' || at[1 + word] == '?');
    return !is_error && odl_prefix_length(at, not_available) == 0;
}

/* Whether a field ends at `end`, where blanks up to `next` follow. */
static bool ends_field(const char *end, const char *next, char separator)
{
    if (ends_line(next) || *next == separator) {
        return true;
    }
    if (next == end) {
        return false;
    }
    const bool after_digit = end[-1] >= '0' && end[-1] <= '9';
    if (after_digit && starts_comment(next)) {
        return true;
    }
    const bool single = *end != '\t' && next == end + blank_length(end, separator);
    const bool groups_digits = single && *end != ' ' && after_digit && odl_count_digits(next) == 3;
    return separator == BLANKS ? !groups_digits : separator == WIDE_BLANKS && !single;
}

/* Returns NULL unless quotes enclose the whole field. Any other quote is ordinary text. */
static const char *closing_quote(const char *at, char separator)
{
    at = *at == '"' ? strchr(at + 1, '"') : NULL;
    while (at && at[1] == '"') {
        at = strchr(at + 2, '"');
    }
    return at && ends_field(at + 1, skip_blanks(at + 1, separator), separator) ? at : NULL;
}

static bool looks_like_row(const char *at, char separator)
{
    const char *const x = skip_blanks(at, separator);
    const char *const end =
        x + strspn(x, separator == ',' ? "0123456789+-.eE" : "0123456789+-.eE,");
    return odl_possible_marks((span){x, end}) && (*end == separator || *end == ' ');
}

static span take_quoted(row_reader *reader, const char *closing, table_row *row)
{
    const char *const start = skip_blanks(reader->at + 1, BLANKS);
    span field = {start, start};
    for (const char *at = start; at < closing; at = skip_blanks(field.end, BLANKS)) {
        field.end = at + 1;
        if (*at == '\n') {
            reader->line++;
            row->hides_rows = row->hides_rows || looks_like_row(at + 1, reader->separator);
        }
    }
    reader->at = skip_blanks(closing + 1, reader->separator);
    return field;
}

static span take_field(row_reader *reader, table_row *row)
{
    reader->at = skip_blanks(reader->at, reader->separator);
    const char *const closing = closing_quote(reader->at, reader->separator);
    if (closing) {
        return take_quoted(reader, closing, row);
    }
    span field = {reader->at, reader->at};
    while (!ends_field(field.end, reader->at, reader->separator)) {
        field.end = reader->at + 1;
        reader->at = skip_blanks(field.end, reader->separator);
    }
    return field;
}

/* Any run of blanks and line breaks equals any other, and a doubled quote equals one. */
static bool has_name(span field, const char *name)
{
    const char *at = field.start;
    while (at < field.end) {
        const char *const word = skip_blanks_and_breaks(at);
        if (word > at) {
            const char *const name_word = skip_blanks_and_breaks(name);
            if (name_word == name) {
                return false;
            }
            at = word;
            name = name_word;
        } else if (*at == *name++) {
            at += at[0] == '"' && at[1] == '"' ? 2 : 1;
        } else {
            return false;
        }
    }
    return *name == '\0';
}

static void add_field(table_row *row, span field, series_column wanted)
{
    const size_t column = ++row->fields;
    const unsigned marks = odl_possible_marks(field);
    row->marks |= marks == EITHER_MARK ? 0 : marks;
    row->last_number = marks ? column : row->last_number;
    row->last_filled = field.start < field.end ? column : row->last_filled;
    row->x = column == 1 ? field : row->x;
    row->second = column == 2 ? field : row->second;
    if (wanted.name && has_name(field, wanted.name)) {
        row->matches++;
        row->last_match = column;
        row->y = field;
    } else if (column == wanted.number && row->matches == 0) {
        row->y = field;
    }
}

/* Moves to the next field, if the row has one. */
static bool take_separator(row_reader *reader)
{
    if (ends_line(reader->at) || starts_comment(reader->at)) {
        return false;
    }
    reader->at += *reader->at == reader->separator;
    return true;
}

static void split_row(row_reader *reader, table_row *row)
{
    const char *previous = NULL;
    do {
        const span field = take_field(reader, row);
        if (previous && row->fields <= reader->wanted.number && reader->separator == ',') {
            row->may_be_split =
                row->may_be_split || odl_possible_marks((span){previous, field.end});
        }
        add_field(row, field, reader->wanted);
        previous = field.start;
    } while (take_separator(reader));
    row->text.end = reader->at;
}

bool odl_next_row(row_reader *reader, table_row *row)
{
    while (*reader->at) {
        const span none = {reader->at, reader->at};
        *row =
            (table_row){.text = none, .x = none, .second = none, .y = none, .line = reader->line};
        const char *const first = skip_blanks(reader->at, BLANKS);
        if (!starts_comment(first + (*first == '"'))) {
            split_row(reader, row);
        }
        reader->at += strcspn(reader->at, "\n");
        reader->at += *reader->at == '\n';
        reader->line++;
        if (row->last_filled > 0) {
            return true;
        }
    }
    return false;
}
