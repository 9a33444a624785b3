/* The libFuzzer target: any bytes are a model, and those after the first ~ the value of an option.
 * docs/cli.md says how to run it. */
#include "fuzz_parser.h"

#include "loaded.h"

#include <argument.h>
#include <decode.h>
#include <dependencies.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <values.h>

static void require(bool holds, const char *invariant)
{
    if (!holds) {
        fprintf(stderr, "Broken invariant: %s\n", invariant);
        abort();
    }
}

static void check_report(const loaded *subject)
{
    require(subject->input.failed && subject->input.cause[0], "a refusal has a cause");
    require(subject->input.fault_at < subject->input.text.count, "the fault is within the text");
    char *report = report_of(subject);
    const size_t size = strlen(report);
    size_t lines = 0;
    for (size_t at = 0, length = 0; at < size; at += length) {
        uint32_t character = 0;
        length = read_utf8(report + at, size - at, &character);
        require(length > 0 && (character >= ' ' || character == '\n'), "the report is plain text");
        lines += character == '\n';
    }
    require(lines == 3 && report[size - 2] == '^', "the report is a cause, a line and a caret");
    free(report);
}

/* Moving the first state must not change a slope below the band. */
static void check_band(const loaded *subject)
{
    const size_t n = subject->system.state_count;
    const band widths = jacobian_band(&subject->system);
    require(widths.lower < n && widths.upper < n, "the band fits the system");
    double *y = allocate(3 * n, sizeof *y);
    double *before = y + n, *after = y + 2 * n;
    model_initial_state(&subject->system, subject->system.curve_count - 1, y);
    slopes_at(subject, 0.5, y, before);
    y[0] += 1;
    slopes_at(subject, 0.5, y, after);
    for (size_t i = widths.lower + 1; i < n; i++) {
        require(before[i] == after[i] || (isnan(before[i]) && isnan(after[i])), "the band holds");
    }
    free(y);
}

static bool read_option(loaded *subject, const char *bytes, size_t size)
{
    byte_list text = {0};
    append_bytes(&text, bytes, size);
    bool is_valid = false;
    if (size % 2 == 0) {
        number_list values = {0};
        is_valid = read_list_argument(&subject->system, "--at", text.items, &values);
        free(values.items);
    } else {
        size_t event = 0;
        odelet_direction direction = ODELET_EITHER;
        lexer tokens = begin_argument(&subject->input, "--until", text.items);
        is_valid =
            read_event(&subject->system, &tokens, &event, &direction) && end_argument(&tokens);
    }
    free(text.items);
    return is_valid;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *bytes = (const char *)data;
    const char *option = memchr(bytes, '~', size);
    const size_t model_size = option ? (size_t)(option - bytes) : size;
    loaded *subject = load_bytes(bytes, model_size);
    if (!subject->is_valid ||
        (option && !read_option(subject, option + 1, size - model_size - 1))) {
        check_report(subject);
    } else {
        require(!subject->input.failed, "an accepted model has no fault");
        if (subject->system.state_count > 0) {
            check_band(subject);
        }
    }
    unload(subject);
    return 0;
}
