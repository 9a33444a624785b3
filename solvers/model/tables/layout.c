/* The separator is the one that makes most rows look like data. The data are then found from the
 * first sound row backwards: whatever resembles data just above it is data too, so that a damaged
 * first row is reported and not taken for a title. */
#include "layout.h"

#include <string.h>

static bool is_number(span field)
{
    return odl_possible_marks(field) != 0;
}

static bool holds_any(span field, const char *characters)
{
    while (field.start < field.end && !strchr(characters, *field.start)) {
        field.start++;
    }
    return field.start < field.end;
}

bool odl_is_date_or_time(span field)
{
    const char *const mark = field.start + odl_count_digits(field.start);
    if (mark == field.start || mark >= field.end || is_number(field)) {
        return false;
    }
    const size_t digits = odl_count_digits(mark + 1);
    const bool dotted = digits > 0 && mark[0] == '.' && mark[1 + digits] == '.';
    return dotted || (digits > 0 && strchr("-/:", *mark));
}

/* A number with something wrong, or a stand-in for one, as opposed to a name or a unit like 1/s. */
static bool resembles_number(span field)
{
    static const char *const stand_ins[] = {"NaN", "nan", "NA",   "N/A",  "n/a",  "#N/A", "inf",
                                            "Inf", "INF", "null", "NULL", "None", "?",    NULL};
    const char *const at = field.start + strspn(field.start, "\"'~<>=+-.");
    if (at >= field.end) {
        return false;
    }
    const bool reciprocal = strncmp(at, "1/", 2) == 0 && odl_count_digits(at + 2) == 0;
    return (odl_count_digits(at) > 0 && !reciprocal) ||
           at + odl_prefix_length(at, stand_ins) == field.end;
}

static bool resembles_data(const table_row *row, const table_row *header)
{
    if (is_number(row->x) || is_number(row->y) || odl_is_date_or_time(row->x) || row->hides_rows) {
        return true;
    }
    if (row->fields == 1 && header->last_filled > 1 && holds_any(row->x, "0123456789")) {
        return true;
    }
    return resembles_number(row->x) && (row->y.start == row->y.end || resembles_number(row->y));
}

static bool is_sound(const table_row *row)
{
    return (is_number(row->x) || odl_is_date_or_time(row->x)) &&
           (is_number(row->y) || is_number(row->second));
}

/* What a wrong separator leaves in the second field: the "5;2" or "5 2" of 1,5;2 or 1,5 2. */
static bool straddles_separator(span field)
{
    const char *const next = field.start + strspn(field.start, "0123456789");
    const bool two_numbers = next > field.start && next < field.end && *next == ' ' &&
                             strchr("0123456789+-", next[strspn(next, " ")]);
    return field.start < field.end && !is_number(field) &&
           (*field.start == ',' || holds_any(field, ";\t") || two_numbers);
}

typedef struct {
    row_reader reader;
    size_t score;
    size_t columns;   /* up to the last number, in the last row that scored */
    bool header_fits; /* the row above the first that scored has as many fields */
} trial;

static trial try_separator(row_reader reader, char separator)
{
    reader.separator = separator;
    trial result = {.reader = reader};
    size_t fields_above = 0;
    for (table_row row; odl_next_row(&reader, &row); fields_above = row.last_filled) {
        /* Half a row of data, with only x or only a value, counts a third of a whole one. */
        const bool only_x = row.last_number == 1 && row.last_filled == 1 && row.fields > 1;
        result.score += row.last_number > 1 || only_x;
        if (is_number(row.x) && row.last_filled > 1 && !straddles_separator(row.second)) {
            result.score += 2;
            result.header_fits =
                result.columns ? result.header_fits : fields_above == row.last_filled;
            result.columns = row.last_number;
        }
    }
    return result;
}

/* Excel's first line, such as sep=; */
static char declared_separator(const char *text)
{
    static const char *const keys[] = {"sep=", "SEP=", "\"sep=", NULL};
    const size_t length = odl_prefix_length(text, keys);
    if (length > 0 && strchr(",;\t |:", text[length])) {
        return text[length];
    }
    return '\0';
}

static trial choose_separator(const char *text)
{
    const row_reader start = {.at = text, .line = 1};
    const char declared = declared_separator(text);
    if (declared) {
        return try_separator((row_reader){.at = text + strcspn(text, "\n"), .line = 1}, declared);
    }
    /* A tie goes to the character that is less likely to be part of a field. */
    trial best = {.reader = start};
    best.reader.separator = BLANKS;
    for (const char *separator = "\t;| ,"; *separator; separator++) {
        if (!strchr(text, *separator) && *separator != BLANKS) {
            continue;
        }
        const trial other = try_separator(start, *separator);
        const bool settles_tie =
            best.reader.separator == BLANKS && other.header_fits && !best.header_fits;
        if (other.score > best.score || (other.score == best.score && settles_tie)) {
            best = other;
        }
    }
    return best;
}

/* Names over aligned columns may hold single spaces, if that leaves a name for each column. */
static table_row as_header(row_reader at_row, const table_row *row, size_t columns)
{
    if (at_row.separator != BLANKS || !at_row.wanted.name) {
        return *row;
    }
    at_row.separator = WIDE_BLANKS;
    table_row wide = *row;
    (void)odl_next_row(&at_row, &wide);
    return wide.last_filled > 1 && wide.last_filled >= columns ? wide : *row;
}

static void take_named_header(table_layout *layout, const table_row *row)
{
    /* An earlier mention was in a title if that row is narrower, or is prose split into words. */
    const table_row *const old = &layout->header;
    const bool rival = layout->data.separator == BLANKS ? old->last_filled == row->last_filled
                                                        : old->last_filled >= row->last_filled;
    layout->named_twice = rival && old->last_match > 1 && old->last_match != row->last_match;
    layout->header = *row;
}

/* Whether a row of text is a header, rather than units or a rule below one. */
static bool replaces_header(const table_row *row, const table_layout *layout)
{
    const table_row *const header = &layout->header;
    const bool bracketed = *row->x.start == '(' || *row->x.start == '[';
    if (header->last_match > 1) {
        return row->last_filled > header->last_filled && !bracketed;
    }
    const bool may_be_units = bracketed || row->last_filled == 1 || row->fields == header->fields;
    return row->last_filled > header->last_filled || !may_be_units;
}

/* Whether a row of text can show that numbers above it were part of a title. If a header is above
 * them too, it takes a better one. */
static bool may_end_title(const table_row *row, const table_row *header)
{
    return header->last_filled < 2 || (header->last_match < 2 && row->last_filled > 1);
}

table_layout odl_find_layout(const char *text, series_column wanted)
{
    const trial best = choose_separator(text);
    row_reader reader = best.reader;
    reader.wanted = (series_column){wanted.name, wanted.name ? 2 : wanted.number};
    table_layout layout = {.data = reader};
    layout.data.at = "";
    bool in_data = false;
    table_row row;
    for (row_reader at_row = reader; odl_next_row(&reader, &row); at_row = reader) {
        const table_row names = as_header(at_row, &row, best.columns);
        if (names.last_match > 1 && !is_number(row.x) && !row.hides_rows) {
            take_named_header(&layout, &names);
            reader.wanted.number = names.last_match;
            layout.data.at = "";
            in_data = false;
        } else if (resembles_data(&row, &layout.header)) {
            layout.data = in_data ? layout.data : at_row;
            in_data = true;
            if (is_sound(&row)) {
                break;
            }
        } else if (!in_data || may_end_title(&row, &layout.header)) {
            layout.header = replaces_header(&names, &layout) ? names : layout.header;
            in_data = false;
        }
    }
    layout.data.wanted = (series_column){NULL, reader.wanted.number};
    return layout;
}
