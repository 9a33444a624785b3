#include "table.h"

#include "base/round_trip.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A spreadsheet would compute a field that starts with = + - or @, even between quotes. */
static void append_title(byte_list *text, const char *title)
{
    const bool needs_quotes = strpbrk(title, ",;\"") != NULL;
    const bool needs_parentheses = strspn(title, "=+-@") > 0;
    append_text(text, needs_quotes ? "\"" : "");
    append_text(text, needs_parentheses ? "(" : "");
    for (const char *c = title; *c; c++) {
        if (*c == '"') {
            append_text(text, "\"\"");
        } else {
            append_bytes(text, iscntrl((unsigned char)*c) ? " " : c, 1);
        }
    }
    append_text(text, needs_parentheses ? ")" : "");
    append_text(text, needs_quotes ? "\"" : "");
}

static void append_field(byte_list *text, double value, const char *separator)
{
    append_text(text, round_trip(value).text);
    append_text(text, separator);
}

static const char *column_title(const task *job, size_t column)
{
    if (has_option(job, OPTION_COLUMNS)) {
        return odelet_model_name(job->model, ODELET_NAME_FORMULA, column);
    }
    return job->is_integral ? "integral" : state_name(job, column);
}

/* One that --columns lists is not printed twice. */
static bool needs_own_column(const task *job, size_t sweep)
{
    for (size_t i = 0; has_option(job, OPTION_COLUMNS) && i < job->column_count; i++) {
        if (strcmp(column_title(job, i), swept_name(job, sweep)) == 0) {
            return false;
        }
    }
    return true;
}

/* A sweep keeps its columns when it shrinks to one value. */
static bool numbers_curves(const task *job)
{
    return job->curve_count > 1 || job->sweep_count > 0;
}

static const char *curve_title(const task *job)
{
    for (odelet_name_kind kind = ODELET_NAME_VARIABLE; kind <= ODELET_NAME_SWEPT; kind++) {
        for (size_t i = 0; i < odelet_model_count(job->model, kind); i++) {
            if (strcmp(odelet_model_name(job->model, kind, i), "curve") == 0) {
                return "curve number";
            }
        }
    }
    return "curve";
}

static void append_sensitivity_titles(const task *job, byte_list *text)
{
    byte_list title = {0};
    for (size_t i = 0; i < job->sensitivity_count; i++) {
        title.count = 0;
        append_format(&title, "d%s/d%s", state_name(job, i % job->state_count),
                      odelet_model_name(job->model, ODELET_NAME_PARAMETER, i / job->state_count));
        append_text(text, ",");
        append_title(text, title.items);
    }
    free(title.items);
}

static void append_table_header(const task *job, byte_list *text)
{
    append_title(text, job->variable);
    for (size_t i = 0; i < job->column_count; i++) {
        append_text(text, ",");
        append_title(text, column_title(job, i));
    }
    append_sensitivity_titles(job, text);
    for (size_t i = 0; i < job->sweep_count; i++) {
        if (needs_own_column(job, i)) {
            append_text(text, ",");
            append_title(text, swept_name(job, i));
        }
    }
    if (numbers_curves(job)) {
        append_format(text, ",%s", curve_title(job));
    }
    append_text(text, "\n");
}

void append_header(const task *job, byte_list *text)
{
    if (job->wants_table) {
        append_table_header(job, text);
    } else if (job->is_integral && numbers_curves(job)) {
        for (size_t i = 0; i < job->sweep_count; i++) {
            append_title(text, swept_name(job, i));
            append_text(text, ",");
        }
        append_format(text, "integral,%s\n", curve_title(job));
    }
}

void append_row_end(const plan *curve, byte_list *text)
{
    for (size_t i = 0; i < curve->job->sweep_count; i++) {
        if (needs_own_column(curve->job, i)) {
            append_format(text, ",%s", round_trip(curve->swept[i]).text);
        }
    }
    if (numbers_curves(curve->job)) {
        append_format(text, ",%zu", curve->curve + 1);
    }
    append_text(text, "\n");
}

void append_row(const task *job, double x, const double *values, const byte_list *row_end,
                byte_list *text)
{
    const size_t count = job->column_count + job->sensitivity_count;
    append_field(text, x, ",");
    for (size_t i = 0; i < count; i++) {
        append_field(text, values[i], i + 1 < count ? "," : row_end->items);
    }
}

void append_integral(const plan *curve, double value, byte_list *text)
{
    for (size_t i = 0; i < curve->job->sweep_count; i++) {
        append_field(text, curve->swept[i], ",");
    }
    append_field(text, value, "");
    if (numbers_curves(curve->job)) {
        append_format(text, ",%zu", curve->curve + 1);
    }
    append_text(text, "\n");
}
