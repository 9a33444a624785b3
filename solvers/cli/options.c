/* getopt is of no use here: it would take -inf and -x^2 for clusters of short options. */
#include "options.h"

#include "base/allocation.h"
#include "base/complain.h"

#include <string.h>

static const struct {
    const char *name;
    bool is_flag, solve_only, integrate_only;
} known[OPTION_COUNT] = {
    [OPTION_TO] = {"--to", .solve_only = true},
    [OPTION_UNTIL] = {"--until", .solve_only = true},
    [OPTION_POINTS] = {.name = "--points"},
    [OPTION_AT] = {.name = "--at"},
    [OPTION_TABLE] = {"--table", .is_flag = true, .integrate_only = true},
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

/* Reads "--name", "--name=value" or "--name value", and leaves `*words` at the last word used. */
static bool read_option(char *const **words, options *result)
{
    const char *word = **words;
    const size_t length = strcspn(word, "=");
    const option which = find_option(word, length);
    if (which == OPTION_COUNT) {
        return complain("unknown option %.*s; odelet --help lists them", (int)length, word);
    }
    const char *name = known[which].name;
    const bool is_solve = result->action == COMMAND_SOLVE;
    if (is_solve ? known[which].integrate_only : known[which].solve_only) {
        return complain("%s is only for odelet %s", name, is_solve ? "integrate" : "solve");
    }
    if (result->value[which]) {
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

bool parse_options(int argc, char *const *argv, options *result)
{
    *result = (options){.operands = allocate((size_t)argc, sizeof *result->operands)};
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
    bool options_ended = false;
    for (char *const *words = argv + 2; *words; words++) {
        if (options_ended || !is_option(*words)) {
            result->operands[result->operand_count++] = *words;
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else if (!read_option(&words, result)) {
            return false;
        }
    }
    return check_combinations(result);
}
