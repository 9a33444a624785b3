#include "task.h"

#include "plot_request.h"
#include "texts.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

odelet_solver *task_new_solver(const task *job)
{
    odelet_solver *solver = odelet_new_from_model(job->model);
    if (!solver) {
        out_of_memory();
    }
    return solver;
}

const char *cause_of_refusal(const odelet_solver *solver, odelet_status status)
{
    const char *message = odelet_message(solver), *head = odelet_status_text(status);
    const size_t length = strlen(head);
    const bool has_head =
        strncmp(message, head, length) == 0 && strncmp(message + length, ": ", 2) == 0;
    return has_head ? message + length + 2 : message;
}

const char *state_name(const task *job, size_t state)
{
    return odelet_model_name(job->model, ODELET_NAME_STATE, state);
}

const char *swept_name(const task *job, size_t sweep)
{
    return odelet_model_name(job->model, ODELET_NAME_SWEPT, sweep);
}

static bool count_curves_and_columns(task *job)
{
    odelet_solver *solver = task_new_solver(job);
    job->curve_count = odelet_curve_count(solver);
    job->column_count = job->state_count;
    if (job->curve_count == 0) {
        complain_in_lines(cause_of_refusal(solver, ODELET_BAD_ARGUMENT));
    } else if (has_option(job, OPTION_COLUMNS)) {
        double *y = allocate(job->state_count, sizeof *y), first = 0;
        job->column_count = 1;
        odelet_derived(solver, option_name(OPTION_COLUMNS), 0, y, &first, &job->column_count);
        free(y);
    }
    odelet_free(solver);
    return job->curve_count > 0;
}

static bool read_names(task *job)
{
    job->variable = odelet_model_name(job->model, ODELET_NAME_VARIABLE, 0);
    job->state_count = odelet_model_count(job->model, ODELET_NAME_STATE);
    job->sweep_count = odelet_model_count(job->model, ODELET_NAME_SWEPT);
    job->sensitivity_count =
        job->state_count * odelet_model_count(job->model, ODELET_NAME_PARAMETER);
    job->listed_state = job->state_count;
    return *job->variable ||
           complain("x and t both have definitions; name the independent variable by writing an "
                    "equation as dy/ds = ...");
}

static bool read_method(task *job, const char *name)
{
    static const char *const names[] = {
        [ODELET_AUTO] = "auto", [ODELET_FIXED_POINT] = "fixed-point", [ODELET_NEWTON] = "newton"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (!name || strcmp(name, names[i]) == 0) {
            job->method = (odelet_method)i;
            return true;
        }
    }
    return complain("--method is auto, fixed-point or newton, not '%s'", name);
}

/* The micro sign and Greek mu are one letter. Each is two bytes. */
static bool starts_with_mu(const char *text)
{
    return strncmp(text, "\xC2\xB5", 2) == 0 || strncmp(text, "\xCE\xBC", 2) == 0;
}

static bool is_spelled(const char *name, const char *word, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (starts_with_mu(name + i) && starts_with_mu(word + i)) {
            i++;
        } else if (name[i] != word[i]) {
            return false;
        }
    }
    return name[length] == '\0';
}

/* Gives `state_count` if there is none. */
static size_t state_named(const task *job, const char *name, size_t length)
{
    size_t state = 0;
    while (state < job->state_count && !is_spelled(state_name(job, state), name, length)) {
        state++;
    }
    return state;
}

static bool read_non_negative(task *job, const char *list)
{
    static const char separators[] = ", \t";
    const size_t n = job->state_count;
    if (!list) {
        return true;
    }
    job->non_negative = allocate(n, sizeof *job->non_negative);
    if (strcmp(list, "all") == 0 && state_named(job, list, strlen(list)) == n) {
        memset(job->non_negative, true, n * sizeof *job->non_negative);
        return true;
    }
    list += strspn(list, separators);
    do {
        const size_t length = strcspn(list, separators);
        const size_t state = state_named(job, list, length);
        if (state == n) {
            return complain("--non-negative takes the names of states, or all, not '%.*s'",
                            (int)length, list);
        }
        job->non_negative[state] = true;
        list += length + strspn(list + length, separators);
    } while (*list);
    return true;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_input_file(const odelet_model *model, const char *path)
{
    struct stat output, input;
    if (stat(path, &output) != 0 || !S_ISREG(output.st_mode)) {
        return false;
    }
    bool found = fstat(STDIN_FILENO, &input) == 0 && is_same_file(&input, &output);
    for (size_t i = 0; i < odelet_model_count(model, ODELET_NAME_FILE) && !found; i++) {
        found = stat(odelet_model_name(model, ODELET_NAME_FILE, i), &input) == 0 &&
                is_same_file(&input, &output);
    }
    return found;
}

static bool check_output(const task *job)
{
    const char *path = job->given->value[OPTION_OUTPUT];
    if (path && picture_format(path) != PLOT_NONE) {
        return complain("--output writes the table; for a picture use --plot %s", path);
    }
    return !path || !is_input_file(job->model, path) ||
           complain("--output would overwrite the model or its data in %s", path);
}

/* A picture on the terminal takes the table's place there. */
static bool wants_table(const task *job)
{
    if (job->plot.style.format == PLOT_TERMINAL && !has_option(job, OPTION_OUTPUT)) {
        return false;
    }
    return !job->is_integral || has_option(job, OPTION_TABLE) || has_option(job, OPTION_POINTS) ||
           has_option(job, OPTION_AT);
}

bool read_task(task *job, const options *given)
{
    *job = (task){.given = given,
                  .model = read_model(given),
                  .is_integral = given->action == COMMAND_INTEGRATE};
    if (!job->model || !read_names(job) || !count_curves_and_columns(job) ||
        !read_method(job, given->value[OPTION_METHOD]) ||
        !read_non_negative(job, given->value[OPTION_NON_NEGATIVE]) || !read_plot_request(job)) {
        return false;
    }
    job->wants_table = wants_table(job);
    return check_output(job);
}

void task_free(task *job)
{
    odelet_model_free(job->model);
    free(job->non_negative);
    free(job->plot.states);
    free(job->plot.style.labels);
}
