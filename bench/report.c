#include "report.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ROWS = 256, MAX_COLUMNS = 16, CELL_BYTES = 64 };

struct table {
    const char *name, *caption;
    size_t row, column; /* of the next cell */
    size_t columns;
    char cells[MAX_ROWS][MAX_COLUMNS][CELL_BYTES];
};

static const char *output_directory;
static FILE *section_copy;
static bool section_has_text;

FILE *report_open(const char *name, const char *extension)
{
    if (!output_directory) {
        return NULL;
    }
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s/%s.%s", output_directory, name, extension);
    FILE *file = fopen(path, "w");
    if (!file) {
        die("cannot write %s: %s", path, strerror(errno));
    }
    return file;
}

void report_close(FILE *file)
{
    if (file && (ferror(file) || fclose(file) != 0)) {
        die("cannot write to %s: %s", output_directory, strerror(errno));
    }
}

void report_begin(const char *directory, const char *section)
{
    output_directory = directory;
    section_copy = report_open(section, "md");
    section_has_text = false;
}

bool report_end(void)
{
    report_close(section_copy);
    section_copy = NULL;
    fflush(stdout);
    return section_has_text;
}

void report_text(const char *format, ...)
{
    section_has_text = true;
    FILE *const outputs[] = {stdout, section_copy};
    for (size_t i = 0; i < (section_copy ? 2U : 1U); i++) {
        va_list arguments;
        va_start(arguments, format);
        vfprintf(outputs[i], format, arguments);
        va_end(arguments);
    }
}

table *table_new(const char *name, const char *caption)
{
    table *t = allocate(1, sizeof *t);
    t->name = name;
    t->caption = caption;
    return t;
}

void table_cell(table *t, const char *format, ...)
{
    if (t->row == MAX_ROWS || t->column == MAX_COLUMNS) {
        die("table %s is too large", t->name);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(t->cells[t->row][t->column++], CELL_BYTES, format, arguments);
    va_end(arguments);
}

void table_headings(table *t, const char *headings)
{
    while (*headings) {
        const size_t length = strcspn(headings, "|");
        table_cell(t, "%.*s", (int)length, headings);
        headings += length + (headings[length] == '|');
    }
}

void table_number(table *t, double value)
{
    if (isnan(value)) {
        table_cell(t, "-");
        return;
    }
    const double decimals = value > 0.0 ? fmax(0.0, 2.0 - floor(log10(value))) : 0.0;
    table_cell(t, "%.*f", (int)decimals, value);
}

void table_end_row(table *t)
{
    if (t->column > t->columns) {
        t->columns = t->column;
    }
    t->column = 0;
    t->row++;
}

static int characters(const char *utf8)
{
    int count = 0;
    for (; *utf8; utf8++) {
        count += ((unsigned char)*utf8 & 0xC0U) != 0x80U;
    }
    return count;
}

static int column_width(const table *t, size_t column)
{
    int width = 3;
    for (size_t row = 0; row < t->row; row++) {
        const int needed = characters(t->cells[row][column]);
        width = needed > width ? needed : width;
    }
    return width;
}

static void print_rule(const table *t)
{
    for (size_t column = 0; column < t->columns; column++) {
        report_text("|");
        for (int i = column_width(t, column) + 2; i > 0; i--) {
            report_text("-");
        }
    }
    report_text("|\n");
}

static void print_markdown(const table *t)
{
    report_text("%s\n\n", t->caption);
    for (size_t row = 0; row < t->row; row++) {
        for (size_t column = 0; column < t->columns; column++) {
            const char *cell = t->cells[row][column];
            report_text("| %s%*s ", cell, column_width(t, column) - characters(cell), "");
        }
        report_text("|\n");
        if (row == 0) {
            print_rule(t);
        }
    }
    report_text("\n");
}

static void write_csv(const table *t)
{
    FILE *file = report_open(t->name, "csv");
    for (size_t row = 0; file && row < t->row; row++) {
        for (size_t column = 0; column < t->columns; column++) {
            const char *cell = t->cells[row][column];
            const char *quote = strchr(cell, ',') ? "\"" : "";
            fprintf(file, "%s%s%s%c", quote, cell, quote, column + 1 < t->columns ? ',' : '\n');
        }
    }
    report_close(file);
}

bool table_is_empty(const table *t)
{
    return t->row <= 1;
}

void table_finish(table *t)
{
    if (!table_is_empty(t)) {
        print_markdown(t);
    }
    table_file_away(t);
}

void table_file_away(table *t)
{
    if (!table_is_empty(t)) {
        write_csv(t);
    }
    free(t);
}
