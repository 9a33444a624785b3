/* One pass over the data learns what only the whole file can tell, such as the decimal mark. A
 * second checks and converts each row, and stops at the first that is wrong or open to doubt. */
#include "series.h"

#include "layout.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two excerpts and the longest advice fit into a cause. */
enum { EXCERPT_BYTES = 60, TAB_WIDTH = 8 };

typedef struct {
    char text[EXCERPT_BYTES + sizeof "..."];
} excerpt;

typedef struct {
    size_t rows, fewest_fields, most_filled;
    table_row fullest;     /* the first row whose numbers reach furthest */
    size_t y_from, y_to;   /* its y's place in the line */
    bool all_may_be_split; /* every row has a comma that could be a decimal mark, and no point */
    unsigned mark;         /* the decimal mark, or 0 if nothing tells */
    span mark_example;     /* the first x or y that shows it */
    bool groups;           /* some x or y proves that the other mark separates thousands */
} survey;

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static excerpt quote(span value)
{
    const size_t size = (size_t)(value.end - value.start);
    size_t length = size < EXCERPT_BYTES ? size : EXCERPT_BYTES;
    while (length > 0 && length < size && continues_character(value.start[length])) {
        length--;
    }
    excerpt result;
    snprintf(result.text, sizeof result.text, "%.*s%s", (int)length, value.start,
             length < size ? "..." : "");
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)result.text[i] < ' ') {
            result.text[i] = ' ';
        }
    }
    return result;
}

/* Always returns false. */
__attribute__((format(printf, 3, 4))) static bool refuse(series_fault *fault, size_t line,
                                                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->cause, sizeof fault->cause, format, arguments);
    va_end(arguments);
    fault->line = line;
    return false;
}

/* Where `place` appears in the row, in characters from the margin. */
static size_t indent_of(const table_row *row, const char *place)
{
    size_t indent = 0;
    for (const char *at = row->text.start; at < place; at++) {
        indent += *at == '\t' ? TAB_WIDTH - indent % TAB_WIDTH : !continues_character(*at);
    }
    return indent;
}

static bool holds_mark(span value, unsigned mark)
{
    return memchr(value.start, mark == POINT ? '.' : ',', (size_t)(value.end - value.start));
}

static void note_mark(survey *whole, span value)
{
    const unsigned marks = odl_possible_marks(value);
    if (marks == POINT || marks == COMMA) {
        whole->groups = whole->groups || holds_mark(value, EITHER_MARK ^ marks);
        if (!whole->mark) {
            whole->mark = marks;
            whole->mark_example = value;
        }
    }
}

/* The decimal mark where neither x nor y shows it, from those that further columns show. */
static unsigned implied_mark(char separator, unsigned shown)
{
    /* Semicolons are usual in countries where 1.234 is more than a thousand. */
    if (separator == ',' || (shown == 0 && separator != ';')) {
        return POINT;
    }
    return shown == EITHER_MARK ? 0 : shown;
}

static survey survey_data(row_reader reader)
{
    survey whole = {.all_may_be_split = true};
    unsigned marks_anywhere = 0;
    for (table_row row; odl_next_row(&reader, &row); whole.rows++) {
        if (whole.rows == 0 || row.fields < whole.fewest_fields) {
            whole.fewest_fields = row.fields;
        }
        if (whole.rows == 0 || row.last_number > whole.fullest.last_number) {
            whole.fullest = row;
            whole.y_from = indent_of(&row, row.y.start);
            whole.y_to = indent_of(&row, row.y.end);
        }
        whole.most_filled =
            row.last_filled > whole.most_filled ? row.last_filled : whole.most_filled;
        whole.all_may_be_split = whole.all_may_be_split && row.may_be_split &&
                                 !(row.marks & POINT) && !holds_mark(row.x, POINT) &&
                                 !holds_mark(row.y, POINT);
        marks_anywhere |= row.marks;
        note_mark(&whole, row.x);
        note_mark(&whole, row.y);
    }
    whole.mark = whole.mark ? whole.mark : implied_mark(reader.separator, marks_anywhere);
    return whole;
}

static bool stands_over_y(const table_row *header, const survey *whole)
{
    return indent_of(header, header->y.start) < whole->y_to &&
           indent_of(header, header->y.end) > whole->y_from;
}

static bool check_name(const table_layout *layout, const survey *whole, const char *name,
                       series_fault *fault)
{
    const table_row *const header = &layout->header;
    const excerpt shown = quote((span){name, name + strlen(name)});
    if (header->line == 0) {
        return refuse(
            fault, whole->fullest.line,
            "no header names a column \"%s\": add one, without a #, or give the column's number",
            shown.text);
    }
    if (header->last_match < 2) {
        return refuse(fault, header->line,
                      "no column after the first is named \"%s\" in \"%s\": use one of those "
                      "names, or the column's number",
                      shown.text, quote(header->text).text);
    }
    if (header->matches > 1 || layout->named_twice) {
        return refuse(fault, header->line,
                      "more than one column is named \"%s\": rename one, put # before a title that "
                      "holds the name, or give the column's number",
                      shown.text);
    }
    if (layout->data.separator == BLANKS && header->last_filled != whole->most_filled &&
        !stands_over_y(header, whole)) {
        return refuse(fault, header->line,
                      "it is unclear which column \"%s\" stands over: line the columns up, or give "
                      "the column's number",
                      shown.text);
    }
    return true;
}

/* Whether a number may have been cut in two, or the names belong to other columns. */
static bool has_surplus(const table_row *row, const table_layout *layout, const survey *whole)
{
    const table_row *const header = &layout->header;
    if (row->last_number <= layout->data.wanted.number) {
        return false;
    }
    if (row->may_be_split && row->fields > whole->fewest_fields && row->fields > header->fields) {
        return true;
    }
    return header->last_filled > 1 && row->last_filled > header->last_filled &&
           (row->may_be_split || header->matches > 0 || layout->data.separator == BLANKS);
}

/* Without a header to count the columns, 0,1,5 may be two numbers. So may 1,5 be one, but only a
 * single name above it suggests a table of one column. */
static bool commas_are_ambiguous(const table_layout *layout, const survey *whole)
{
    const size_t names = layout->header.last_filled;
    return whole->all_may_be_split && names < 2 && (names == 1 || whole->fullest.last_number > 2);
}

/* Between blanks an empty field leaves no trace, except that y is out of line. */
static bool has_slipped(const table_row *row, const survey *whole)
{
    return row->last_number < whole->fullest.last_number && odl_possible_marks(row->x) &&
           odl_possible_marks(row->y) && indent_of(row, row->y.start) != whole->y_from &&
           indent_of(row, row->y.end) != whole->y_to;
}

static bool check_fields(const table_row *row, const table_layout *layout, const survey *whole,
                         series_fault *fault)
{
    if (row->hides_rows) {
        return refuse(
            fault, row->line,
            "the quotes in \"%s\" enclose further rows: close or remove them on this line",
            quote(row->text).text);
    }
    if (odl_is_date_or_time(row->x)) {
        return refuse(fault, row->line,
                      "\"%s\" is a date or a clock time: give x as a number, such as the hours "
                      "since the start",
                      quote(row->x).text);
    }
    if (has_surplus(row, layout, whole)) {
        return refuse(fault, row->line,
                      "\"%s\" has more fields than %s: write numbers with a decimal point and no "
                      "thousands separator, and give every column a name",
                      quote(row->text).text, layout->header.line ? "the header" : "other rows");
    }
    if (commas_are_ambiguous(layout, whole)) {
        return refuse(fault, row->line,
                      "the commas in \"%s\" may be decimal marks or separate columns: add a header "
                      "with a name for each column",
                      quote(row->text).text);
    }
    if (layout->data.separator == BLANKS && has_slipped(row, whole)) {
        return refuse(fault, row->line,
                      "\"%s\" has fewer values than line %zu, and blanks do not show which is "
                      "missing: fill the gap, or separate the columns with commas",
                      quote(row->text).text, whole->fullest.line);
    }
    return true;
}

static bool check_mark(span value, size_t line, const survey *whole, series_fault *fault)
{
    const unsigned marks = odl_possible_marks(value);
    if (whole->mark && !(marks & whole->mark)) {
        return refuse(fault, line,
                      "\"%s\" and \"%s\" have different decimal marks: use one throughout",
                      quote(value).text, quote(whole->mark_example).text);
    }
    /* 1.234 beside 1,5 may be more than a thousand, or a slip of the finger. */
    const bool doubtful = (whole->mark != POINT && holds_mark(value, POINT)) ||
                          (whole->mark != COMMA && holds_mark(value, COMMA));
    if (doubtful && !whole->groups) {
        return refuse(
            fault, line,
            "\"%s\" may have a decimal mark or a thousands separator: remove thousands separators, "
            "or use one decimal mark throughout and add a 0 to these decimals",
            quote(value).text);
    }
    return true;
}

static bool read_value(const table_row *row, size_t column, const survey *whole, double *value,
                       series_fault *fault)
{
    const span field = column == 1 ? row->x : row->y;
    if (field.start == field.end) {
        return refuse(fault, row->line,
                      "\"%s\" has no value in column %zu: fill it in, or remove the row",
                      quote(row->text).text, column);
    }
    if (!odl_possible_marks(field)) {
        return refuse(fault, row->line,
                      "\"%s\" in column %zu is not a finite number: correct it, or put # before a "
                      "row that is not data",
                      quote(field).text, column);
    }
    if (!check_mark(field, row->line, whole, fault)) {
        return false;
    }
    *value = odl_numeral_value(field, whole->mark ? whole->mark : POINT);
    return isfinite(*value) ||
           refuse(fault, row->line,
                  "\"%s\" is too large to be a finite number: correct it, or use a larger unit",
                  quote(field).text);
}

static bool read_rows(const table_layout *layout, const survey *whole, series *points,
                      series_fault *fault)
{
    row_reader reader = layout->data;
    for (table_row row; odl_next_row(&reader, &row); points->count++) {
        double x = 0, y = 0;
        if (!check_fields(&row, layout, whole, fault) || !read_value(&row, 1, whole, &x, fault) ||
            !read_value(&row, reader.wanted.number, whole, &y, fault)) {
            return false;
        }
        if (points->count == 0) {
            points->first_line = row.line;
        } else if (x == points->x[points->count - 1]) {
            return refuse(fault, row.line,
                          "x = \"%s\" repeats that of line %zu: keep one row for each x",
                          quote(row.x).text, points->last_line);
        } else if (x < points->x[points->count - 1]) {
            return refuse(fault, row.line,
                          "x = \"%s\" is below that of line %zu: sort the rows by rising x",
                          quote(row.x).text, points->last_line);
        }
        points->x[points->count] = x;
        points->y[points->count] = y;
        points->last_line = row.line;
    }
    return points->count > 1 ||
           refuse(fault, points->last_line, "\"%s\" is the only row of numbers: give at least two",
                  quote(whole->fullest.text).text);
}

odelet_status odl_read_series(const char *text, size_t size, series_column wanted, series *result,
                              series_fault *fault)
{
    *result = (series){0};
    *fault = (series_fault){0};
    if (!wanted.name && wanted.number == 0) {
        refuse(fault, 0, "there is no column 0: count the columns from 1");
        return ODELET_BAD_ARGUMENT;
    }
    if (memchr(text, '\0', size)) {
        refuse(fault, 0, "the file is not text: save it as CSV");
        return ODELET_BAD_ARGUMENT;
    }
    const table_layout layout = odl_find_layout(text, wanted);
    const survey whole = survey_data(layout.data);
    if (whole.rows == 0) {
        refuse(fault, 0,
               "there are no rows of numbers: give at least two, each with x and a value");
        return ODELET_BAD_ARGUMENT;
    }
    if (wanted.name && !check_name(&layout, &whole, wanted.name, fault)) {
        return ODELET_BAD_ARGUMENT;
    }
    double *const block = malloc(2 * whole.rows * sizeof *block);
    if (!block) {
        return ODELET_NO_MEMORY;
    }
    series points = {.x = block, .y = block + whole.rows};
    if (!read_rows(&layout, &whole, &points, fault)) {
        free(block);
        return ODELET_BAD_ARGUMENT;
    }
    *result = points;
    return ODELET_OK;
}
