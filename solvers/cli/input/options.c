/* getopt is of no use here: it would take -inf and -x^2 for clusters of short options. */
#include "options.h"

#include "base/allocation.h"
#include "base/complain.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char SHORT_OUTPUT[] = "-o";

static const struct {
    const char *name;
    bool is_flag, solve_only, integrate_only;
} known[OPTION_COUNT] = {
    [OPTION_SET] = {.name = "--set"},
    [OPTION_SWEEP] = {.name = "--sweep"},
    [OPTION_TO] = {"--to", .solve_only = true},
    [OPTION_UNTIL] = {"--until", .solve_only = true},
    [OPTION_POINTS] = {.name = "--points"},
    [OPTION_AT] = {.name = "--at"},
    [OPTION_COLUMNS] = {"--columns", .solve_only = true},
    [OPTION_SENSITIVITY] = {"--sensitivity", .solve_only = true},
    [OPTION_TABLE] = {"--table", .is_flag = true, .integrate_only = true},
    [OPTION_OUTPUT] = {.name = "--output"},
    [OPTION_STATS] = {"--stats", .is_flag = true},
    [OPTION_RTOL] = {.name = "--rtol"},
    [OPTION_ATOL] = {.name = "--atol"},
    [OPTION_METHOD] = {"--method", .solve_only = true},
    [OPTION_NON_NEGATIVE] = {"--non-negative", .solve_only = true},
    [OPTION_NO_CHECK] = {"--no-check", .is_flag = true, .solve_only = true},
    [OPTION_STOPS] = {.name = "--stops"},
    [OPTION_MAX_STEP] = {.name = "--max-step"},
    [OPTION_MAX_EVALS] = {.name = "--max-evals"},
    [OPTION_PLOT] = {.name = "--plot"},
    [OPTION_SHOW] = {"--show", .solve_only = true},
    [OPTION_PHASE] = {"--phase", .solve_only = true},
    [OPTION_LOG] = {.name = "--log"},
};

const char *option_name(option which)
{
    return known[which].name;
}

static option find_option(const char *name, size_t length)
{
    option which = 0;
    while (which < OPTION_COUNT &&
           (strlen(known[which].name) != length || strncmp(known[which].name, name, length) != 0)) {
        which++;
    }
    return which;
}

static bool is_option(const char *word)
{
    return strncmp(word, "--", 2) == 0;
}

static void add_word(word_list *list, const char *word)
{
    list->items[list->count++] = word;
}

/* NULL unless the option may be given several times. */
static word_list *values_of(options *result, option which)
{
    if (which == OPTION_SET) {
        return &result->replacements;
    }
    return which == OPTION_SWEEP ? &result->sweeps : NULL;
}

/* Reads "--name", "--name=value" or "--name value", and leaves `*words` at the last word used. */
static bool read_option(char *const **words, options *result)
{
    const char *word = **words;
    const size_t length = strcspn(word, "=");
    const option which = is_option(word) ? find_option(word, length) : OPTION_OUTPUT;
    if (which == OPTION_COUNT) {
        return complain("unknown option %.*s; odelet --help lists them", (int)length, word);
    }
    const char *name = known[which].name;
    const bool is_solve = result->action == COMMAND_SOLVE;
    if (is_solve ? known[which].integrate_only : known[which].solve_only) {
        return complain("%s is only for odelet %s", name, is_solve ? "integrate" : "solve");
    }
    word_list *values = values_of(result, which);
    if (result->value[which] && !values) {
        return complain("%s is given twice", name);
    }
    const bool has_value = word[length] == '=';
    if (known[which].is_flag) {
        result->value[which] = "";
        return !has_value || complain("%s takes no value", name);
    }
    if (!has_value && (!(*words)[1] || is_option((*words)[1]))) {
        return complain("%s needs a value", name);
    }
    result->value[which] = has_value ? word + length + 1 : *++*words;
    if (values) {
        add_word(values, result->value[which]);
    }
    return true;
}

static bool check_combinations(const options *given)
{
    static const option exclusive[][2] = {{OPTION_POINTS, OPTION_AT}, {OPTION_SHOW, OPTION_PHASE}};
    static const option for_plots[] = {OPTION_SHOW, OPTION_PHASE, OPTION_LOG};
    for (size_t i = 0; i < sizeof exclusive / sizeof *exclusive; i++) {
        if (given->value[exclusive[i][0]] && given->value[exclusive[i][1]]) {
            return complain("give %s or %s, not both", option_name(exclusive[i][0]),
                            option_name(exclusive[i][1]));
        }
    }
    for (size_t i = 0; i < sizeof for_plots / sizeof *for_plots; i++) {
        if (given->value[for_plots[i]] && !given->value[OPTION_PLOT]) {
            return complain("%s needs --plot", option_name(for_plots[i]));
        }
    }
    return true;
}

static bool asks_for_information(char *const *words, command *action)
{
    /* Anywhere else, -h is minus h. */
    const bool is_short_help = strcmp(words[0], "-h") == 0 || strcmp(words[0], "help") == 0 ||
                               (words[1] && !words[2] && strcmp(words[1], "-h") == 0);
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (is_short_help || strcmp(*words, "--help") == 0) {
            *action = COMMAND_HELP;
            return true;
        }
        if (strcmp(*words, "--version") == 0) {
            *action = COMMAND_VERSION;
            return true;
        }
    }
    return false;
}

/* Whether there is an = that is not part of a comparison. */
bool is_definition(const char *operand)
{
    for (const char *c = strchr(operand, '='); c; c = strchr(c + 1, '=')) {
        if (c[1] != '=' && (c == operand || !strchr("<>=!", c[-1]))) {
            return true;
        }
    }
    return false;
}

size_t count_formulas(const options *given)
{
    size_t count = 0;
    for (size_t i = 0; i < given->operands.count; i++) {
        count += !is_definition(given->operands.items[i]);
    }
    return count;
}

static bool read_words(char *const *words, bool has_short_output, options *result)
{
    memset(result->value, 0, sizeof result->value);
    result->operands.count = result->replacements.count = result->sweeps.count = 0;
    bool options_ended = false;
    for (; *words; words++) {
        const bool is_short = has_short_output && strcmp(*words, SHORT_OUTPUT) == 0;
        if (options_ended || !(is_option(*words) || is_short)) {
            add_word(&result->operands, *words);
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else if (!read_option(&words, result)) {
            return false;
        }
    }
    return true;
}

/* -o is minus o where an integral needs it as a formula, and a model's file if there is one. */
static bool means_operand_by_short_output(const options *as_operand)
{
    return as_operand->action == COMMAND_INTEGRATE ? count_formulas(as_operand) == INTEGRAL_FORMULAS
                                                   : access(SHORT_OUTPUT, F_OK) == 0;
}

bool parse_options(int argc, char *const *argv, options *result)
{
    *result = (options){.operands.items = allocate((size_t)argc, sizeof(const char *)),
                        .replacements.items = allocate((size_t)argc, sizeof(const char *)),
                        .sweeps.items = allocate((size_t)argc, sizeof(const char *))};
    if (argc < 2) {
        return complain("give a command, solve or integrate; odelet --help has examples");
    }
    if (asks_for_information(argv + 1, &result->action)) {
        return true;
    }
    result->action = strcmp(argv[1], "solve") == 0 ? COMMAND_SOLVE : COMMAND_INTEGRATE;
    if (result->action != COMMAND_SOLVE && strcmp(argv[1], "integrate") != 0) {
        return complain("unknown command '%s': the first word is solve or integrate", argv[1]);
    }
    return read_words(argv + 2, false, result) &&
           (means_operand_by_short_output(result) || read_words(argv + 2, true, result)) &&
           check_combinations(result);
}

void options_free(options *given)
{
    free(given->operands.items);
    free(given->replacements.items);
    free(given->sweeps.items);
}
