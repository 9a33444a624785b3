#include "texts.h"

#include "base/allocation.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_INPUT_MIB = 32, /* the library's limit; here it ends a stream that would never end */
    REPORT_SIZE = 8192   /* for a fault, or some dozens of warnings */
};

typedef struct place {
    char name[sizeof "argument 18446744073709551615"];
} place;

typedef struct text_list {
    odelet_text *items;
    size_t count, capacity;
    place *places; /* one for each operand */
    byte_list standard_input;
} text_list;

static void add(text_list *texts, odelet_text text)
{
    texts->items = reserve(texts->items, &texts->capacity, texts->count + 1, sizeof *texts->items);
    texts->items[texts->count++] = text;
}

static void add_string(text_list *texts, odelet_text_kind kind, const char *name, const char *text)
{
    add(texts, (odelet_text){kind, name, text, strlen(text)});
}

static void add_statement(text_list *texts, const options *given, size_t index)
{
    place *origin = &texts->places[index];
    snprintf(origin->name, sizeof origin->name, "argument %zu", index + 1);
    add_string(texts, ODELET_TEXT_STATEMENTS, origin->name, given->operands.items[index]);
}

static bool add_standard_input(text_list *texts)
{
    byte_list *bytes = &texts->standard_input;
    if (bytes->items) {
        return true; /* a second - finds nothing left */
    }
    char block[BUFSIZ];
    do {
        append_bytes(bytes, block, fread(block, 1, sizeof block, stdin));
        if (ferror(stdin)) {
            return complain("cannot read standard input: %s", strerror(errno));
        }
        if (bytes->count > (size_t)MOST_INPUT_MIB << 20) {
            return complain("standard input: a model may hold at most %d MiB of text",
                            MOST_INPUT_MIB);
        }
    } while (!feof(stdin));
    add(texts, (odelet_text){ODELET_TEXT_STATEMENTS, "standard input", bytes->items, bytes->count});
    return true;
}

static bool add_model_operand(text_list *texts, const options *given, size_t index)
{
    const char *operand = given->operands.items[index];
    if (strcmp(operand, "-") == 0) {
        return add_standard_input(texts);
    }
    /* A file may have a name such as mu=3.ode. */
    struct stat facts;
    const int error = stat(operand, &facts) == 0 ? 0 : errno;
    if (error != 0 && (strpbrk(operand, "=#") || operand[0] == '\0')) {
        add_statement(texts, given, index);
    } else if (error == ENOENT) {
        return complain("cannot read %s: %s (a statement needs an =, and quotes around it)",
                        operand, strerror(error));
    } else {
        add_string(texts, ODELET_TEXT_FILE, operand, "");
    }
    return true;
}

static bool add_solve_operands(text_list *texts, const options *given)
{
    if (given->operands.count == 0 && !isatty(STDIN_FILENO)) {
        return add_standard_input(texts);
    }
    for (size_t i = 0; i < given->operands.count; i++) {
        if (!add_model_operand(texts, given, i)) {
            return false;
        }
    }
    return true;
}

static bool add_integrate_operands(text_list *texts, const options *given)
{
    static const char *const names[INTEGRAL_FORMULAS] = {"integrand", LOWER_LIMIT, UPPER_LIMIT};
    const size_t count = count_formulas(given);
    if (count != INTEGRAL_FORMULAS) {
        return complain("integrate takes a formula and two limits, as in odelet integrate "
                        "\"exp(-x^2)\" 0 inf, but got %zu such argument%s",
                        count, count == 1 ? "" : "s");
    }
    size_t found = 0;
    for (size_t i = 0; i < given->operands.count; i++) {
        const char *operand = given->operands.items[i];
        if (is_definition(operand)) {
            add_statement(texts, given, i);
        } else if (found < INTEGRAL_FORMULAS) {
            add_string(texts, found == 0 ? ODELET_TEXT_INTEGRAND : ODELET_TEXT_CONSTANT,
                       names[found], operand);
            found++;
        }
    }
    return true;
}

static void add_each(text_list *texts, odelet_text_kind kind, option which, const word_list *values)
{
    for (size_t i = 0; i < values->count; i++) {
        add_string(texts, kind, option_name(which), values->items[i]);
    }
}

static void add_options(text_list *texts, const options *given)
{
    /* The formulas of --columns come first among the model's, and then those of a plot. */
    static const struct {
        option which;
        odelet_text_kind kind;
    } formulas[] = {
        {OPTION_RTOL, ODELET_TEXT_CONSTANT},
        {OPTION_ATOL, ODELET_TEXT_CONSTANT},
        {OPTION_MAX_STEP, ODELET_TEXT_CONSTANT},
        {OPTION_MAX_EVALS, ODELET_TEXT_CONSTANT},
        {OPTION_STOPS, ODELET_TEXT_LIST},
        {OPTION_POINTS, ODELET_TEXT_CONSTANT},
        {OPTION_AT, ODELET_TEXT_LIST},
        {OPTION_UNTIL, ODELET_TEXT_UNTIL},
        {OPTION_TO, ODELET_TEXT_CONSTANT},
        {OPTION_COLUMNS, ODELET_TEXT_FORMULAS},
        {OPTION_SHOW, ODELET_TEXT_FORMULAS},
        {OPTION_PHASE, ODELET_TEXT_FORMULAS},
        {OPTION_SENSITIVITY, ODELET_TEXT_PARAMETERS},
    };
    add_each(texts, ODELET_TEXT_REPLACEMENTS, OPTION_SET, &given->replacements);
    add_each(texts, ODELET_TEXT_SWEEP, OPTION_SWEEP, &given->sweeps);
    for (size_t i = 0; i < sizeof formulas / sizeof *formulas; i++) {
        const option which = formulas[i].which;
        if (given->value[which]) {
            add_string(texts, formulas[i].kind, option_name(which), given->value[which]);
        }
    }
}

static void print_warnings(const char *lines)
{
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        complain("warning: %.*s", (int)length, lines);
        lines += length + strspn(lines + length, "\n");
    }
}

static odelet_model *model_from(const text_list *texts)
{
    char report[REPORT_SIZE];
    odelet_model *model = NULL;
    const odelet_status status =
        odelet_model_read(texts->count, texts->items, true, &model, report, sizeof report);
    if (status == ODELET_OK) {
        print_warnings(report);
    } else if (status == ODELET_NO_MEMORY) {
        out_of_memory();
    } else if (strcmp(report, "the model has no equation") == 0) {
        complain("%s; try odelet solve \"y' = -y\" \"y(0) = 1\" --to 5", report);
    } else {
        complain_in_lines(report);
    }
    return model;
}

odelet_model *read_model(const options *given)
{
    text_list texts = {.places = allocate(given->operands.count, sizeof *texts.places)};
    odelet_model *model = NULL;
    if (given->action == COMMAND_SOLVE ? add_solve_operands(&texts, given)
                                       : add_integrate_operands(&texts, given)) {
        add_options(&texts, given);
        model = model_from(&texts);
    }
    free(texts.items);
    free(texts.places);
    free(texts.standard_input.items);
    return model;
}
