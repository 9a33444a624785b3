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
        {"ODELET_AUTO", "--method auto"},
        {"ODELET_NEWTON", "--method newton"},
        {"use odelet_start and odelet_advance, which store no solution",
         "leave out --plot, which stores the solution"},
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

/* "component 1" and "component 1 of y" are a state, and "component 1 of f" its derivative. */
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
    skip(rest, " of y");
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

/* An event's condition stands between quotes, and may hold one as a double prime. */
static bool copy_quotation(const char **rest, byte_list *text)
{
    if (**rest != '"') {
        return false;
    }
    const char *end = strrchr(*rest, '"') + 1;
    append_bytes(text, *rest, (size_t)(end - *rest));
    *rest = end;
    return true;
}

void reword(const task *job, odelet_status status, const char *message, byte_list *text)
{
    /* A cause that starts with a file's name is in the user's terms already. */
    const bool is_about_file = strstr(message, ", line ") != NULL;
    reword_head(job, status, &message, text);
    while (*message && !is_about_file) {
        if (!copy_quotation(&message, text) && !reword_remedy(&message, text) &&
            !reword_variable(job, &message, text) && !reword_component(job, &message, text)) {
            append_bytes(text, message++, 1);
        }
    }
    append_text(text, message);
}
