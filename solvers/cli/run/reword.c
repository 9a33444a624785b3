#include "reword.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool skip(const char **rest, const char *phrase)
{
    const bool found = strncmp(*rest, phrase, strlen(phrase)) == 0;
    *rest += found ? strlen(phrase) : 0;
    return found;
}

static bool reword_remedy(const char **rest, byte_list *text)
{
    static const char *const remedies[][2] = {
        {"odelet_set_work_limit", "--max-evals"},
        {"odelet_set_stops", "--stops"},
        {"odelet_set_max_step", "--max-step"},
        {"ODELET_AUTO", "--method auto"},
        {"ODELET_NEWTON", "--method newton"},
        {"ODELET_FIXED_POINT", "--method fixed-point"},
        {"declare a narrower band with odelet_set_band",
         "list the equations so that each depends only on its neighbours"},
        {" rtol", " --rtol"},
        {" atol", " --atol"},
    };
    for (size_t i = 0; i < sizeof remedies / sizeof *remedies; i++) {
        if (skip(rest, remedies[i][0])) {
            append_text(text, remedies[i][1]);
            return true;
        }
    }
    return false;
}

static bool reword_variable(const task *job, const char **rest, byte_list *text)
{
    if (!skip(rest, " x = ")) {
        return false;
    }
    append_format(text, " %s = ", job->variable);
    return true;
}

/* "component 1" is a state, and "component 1 of f" its derivative. */
static bool reword_component(const task *job, const char **rest, byte_list *text)
{
    const char *digits = *rest;
    if (!skip(&digits, "component ") || !isdigit((unsigned char)*digits)) {
        return false;
    }
    char *end = NULL;
    const size_t state = strtoul(digits, &end, 10);
    *rest = end;
    const bool is_slope = skip(rest, " of f");
    if (job->is_integral) {
        append_text(text, is_slope ? "the integrand" : "the integral");
    } else if (state < job->state_count) {
        append_format(text, "%s%s", state_name(job, state), is_slope ? "'" : "");
    }
    return true;
}

/* The opening, such as "blow-up at x = ". */
static void reword_head(const task *job, odelet_status status, const char **rest, byte_list *text)
{
    const char *after = *rest;
    if (skip(&after, odelet_status_text(status)) && skip(&after, " at x = ")) {
        append_format(text, "%s at %s = ", odelet_status_text(status), job->variable);
        *rest = after;
    }
}

/* These come from the model, which names its files and formulas as the user wrote them. */
static bool may_quote_user(odelet_status status)
{
    return status == ODELET_BAD_ARGUMENT || status == ODELET_OUT_OF_RANGE ||
           status == ODELET_CALLBACK_FAILED;
}

void reword(const task *job, odelet_status status, const char *message, byte_list *text)
{
    reword_head(job, status, &message, text);
    while (*message && !may_quote_user(status)) {
        if (!reword_remedy(&message, text) && !reword_variable(job, &message, text) &&
            !reword_component(job, &message, text)) {
            append_bytes(text, message++, 1);
        }
    }
    append_text(text, message);
}
