/* The libFuzzer target. The bytes are a model, and each ~ starts a further text, whose first byte
 * gives its kind: a digit for that odelet_text_kind, or T for a table that the model knows as
 * `data`. That temporary file is the only one that is ever opened. */
#define _POSIX_C_SOURCE 200809L
#include "fuzz_model.h"

#include "inside.h"

#include <math.h>
#include <model/text/decode.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_TEXTS = 8, MOST_STATES = 12, WORK_LIMIT = 1000, ROOM = 4096 };

static const char *const text_names[MOST_TEXTS] = {"", "1", "2", "3", "4", "5", "6", "7"};

typedef struct {
    odelet_text texts[MOST_TEXTS + 1];
    size_t count;
    bool may_name_a_file, has_table;
    char path[ROOM], table_statement[ROOM + 32];
} input;

static void require(bool holds, const char *invariant)
{
    if (!holds) {
        fprintf(stderr, "Broken invariant: %s\n", invariant);
        abort();
    }
}

static void add_table(input *in, const char *bytes, size_t size)
{
    const char *const folder = getenv("TMPDIR");
    snprintf(in->path, ROOM, "%s/odelet-XXXXXX", folder && *folder ? folder : "/tmp");
    const int file = mkstemp(in->path);
    require(file >= 0 && write(file, bytes, size) == (ssize_t)size, "the table can be written");
    close(file);
    const int length =
        snprintf(in->table_statement, sizeof in->table_statement, "data = table(\"%s\")", in->path);
    in->texts[in->count++] =
        (odelet_text){ODELET_TEXT_STATEMENTS, "data", in->table_statement, (size_t)length};
    in->has_table = true;
}

/* In anything but plain ASCII, the word could be hidden by an encoding. */
static bool may_call_table(const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] == 0 || (unsigned char)bytes[i] > 127 ||
            (size - i >= 5 && memcmp(bytes + i, "table", 5) == 0))
            return true;
    }
    return false;
}

static void add_text(input *in, int mark, const char *bytes, size_t size)
{
    if (mark == 'T' && !in->has_table) {
        add_table(in, bytes, size);
        return;
    }
    const odelet_text_kind kind = (odelet_text_kind)((mark & 0xF) % (ODELET_TEXT_PARAMETERS + 1));
    in->may_name_a_file |= kind == ODELET_TEXT_FILE || may_call_table(bytes, size);
    in->texts[in->count] = (odelet_text){kind, text_names[in->count], bytes, size};
    in->count++;
}

static void split(input *in, const char *bytes, size_t size)
{
    int mark = '0';
    for (size_t at = 0; at <= size && in->count < MOST_TEXTS;) {
        const char *const next = at < size ? memchr(bytes + at, '~', size - at) : NULL;
        const size_t end = next ? (size_t)(next - bytes) : size;
        add_text(in, mark, bytes + at, end - at);
        mark = end + 1 < size ? (unsigned char)bytes[end + 1] : 0;
        at = end + 2;
    }
}

/* Returns the number of line ends. */
static size_t check_plain(const char *text)
{
    const size_t size = strlen(text);
    size_t lines = 0;
    for (size_t at = 0, length = 0; at < size; at += length) {
        uint32_t character = 0;
        length = odl_read_utf8(text + at, size - at, &character);
        require(length > 0 && (character >= ' ' || character == '\n'), "a message is plain text");
        lines += character == '\n';
    }
    return lines;
}

static void check_refusal(const char *message)
{
    const size_t lines = check_plain(message);
    require(message[0] != '\0' && message[0] != '\n', "a refusal has a cause");
    require(lines == 0 || (lines == 2 && message[strlen(message) - 1] == '^'),
            "a refusal is a cause, alone or with a line and a caret");
}

static void check_names(const odelet_model *model, odelet_solver *s, const double *y)
{
    for (odelet_name_kind kind = ODELET_NAME_STATE; kind <= ODELET_NAME_SWEPT; kind++) {
        for (size_t i = 0; i < odelet_model_count(model, kind) && !system_of(s)->is_integral; i++) {
            const char *const name = odelet_model_name(model, kind, i);
            double value = NAN;
            const odelet_status status = odelet_derived(s, name, 0.5, y, &value, NULL);
            require(status == ODELET_OK || status == ODELET_OUT_OF_RANGE, "a name has a value");
            require(kind != ODELET_NAME_STATE || value == y[i], "a state's name is its own");
            require(kind != ODELET_NAME_CONSTANT || !isnan(value), "a constant is a number");
        }
    }
}

static void check_texts(const input *in, odelet_solver *s, const double *y)
{
    for (const odelet_text *text = in->texts; text < in->texts + in->count; text++) {
        if (text->kind >= ODELET_TEXT_FORMULAS && text->kind <= ODELET_TEXT_LIST) {
            double values[3];
            size_t count = 3;
            const odelet_status status = odelet_derived(s, text->name, 0.5, y, values, &count);
            require((status == ODELET_OK || status == ODELET_OUT_OF_RANGE) && count > 0,
                    "a text has values");
        }
    }
}

/* Moving the first state must not change a slope whose row of the pattern lacks it. */
static void check_pattern(odelet_solver *s, const double *y)
{
    const odl_system *const equations = system_of(s);
    double moved[MOST_STATES], before[MOST_STATES], after[MOST_STATES];
    memcpy(moved, y, sizeof moved);
    moved[0] += 1;
    require(slopes_at(s, 0.5, y, before) && slopes_at(s, 0.5, moved, after), "f can be evaluated");
    for (size_t i = 0; equations->row_start && i < equations->n; i++) {
        require(equations->column[equations->row_start[i]] == 0 || before[i] == after[i] ||
                    (isnan(before[i]) && isnan(after[i])),
                "the pattern holds");
    }
}

static bool solves(odelet_solver *s, double x0, double *y)
{
    const double x1 = x0 + 2;
    odelet_set_work_limit(s, WORK_LIMIT);
    odelet_set_tolerance(s, 1e-5, 1e-8);
    const odelet_status status = odelet_solve(s, x0, y, x1, y, NULL);
    require(status != ODELET_BAD_ARGUMENT, "a model's own start is accepted");
    require(status == ODELET_OK || odelet_message(s)[0], "a failure has a message");
    require(status != ODELET_OK || odelet_x(s) == x1, "success means the end");
    for (size_t i = 0; i < system_of(s)->n; i++)
        require(status < 0 || isfinite(y[i]), "a result is finite");
    return status >= 0;
}

static fuzz_outcome run(const input *in, const odelet_model *model)
{
    if (odelet_model_count(model, ODELET_NAME_STATE) > MOST_STATES)
        return FUZZ_READ;
    odelet_solver *s = odelet_new_from_model(model);
    double x0 = NAN, y[MOST_STATES] = {0};
    require(odelet_initial_values(s, &x0, y) == ODELET_OK, "the first curve has a start");
    check_names(model, s, y);
    check_texts(in, s, y);
    check_pattern(s, y);
    require(odelet_set_curve(s, odelet_curve_count(s) - 1) == ODELET_OK, "there is a last curve");
    const bool solved = odelet_initial_values(s, &x0, y) == ODELET_OK && solves(s, x0, y);
    const char *const constant = odelet_model_name(model, ODELET_NAME_CONSTANT, 0);
    if (constant) {
        require(odelet_set_constant(s, constant, -2.5) == ODELET_OK, "a constant can be set");
        if (odelet_initial_values(s, &x0, y) == ODELET_OK)
            check_names(model, s, y);
    }
    odelet_free(s);
    return solved ? FUZZ_SOLVED : FUZZ_READ;
}

fuzz_outcome fuzz_model(const char *bytes, size_t size)
{
    input in = {.count = 0};
    split(&in, bytes, size);
    const bool may_open_files = in.has_table && !in.may_name_a_file;
    char message[ROOM];
    odelet_model *model = NULL;
    const odelet_status status =
        odelet_model_read(in.count, in.texts, may_open_files, &model, message, ROOM);
    if (in.has_table)
        remove(in.path);
    if (status != ODELET_OK) {
        require(status == ODELET_BAD_ARGUMENT && !model, "a refusal leaves no model");
        check_refusal(message);
        return FUZZ_REFUSED;
    }
    require(may_open_files || !in.has_table, "a forbidden file is not read");
    check_plain(message);
    const fuzz_outcome outcome = run(&in, model);
    odelet_model_free(model);
    return outcome;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_model((const char *)data, size);
    return 0;
}
