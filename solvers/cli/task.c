#include "task.h"

#include "argument.h"
#include "base/round_trip.h"
#include "operands.h"
#include "plot_request.h"
#include "values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DEFAULT_RTOL = 1e-9, DEFAULT_ATOL = 1e-12; /* those of the library */
static const double DEFAULT_POINTS = 101;                      /* a hundred equal intervals */
static const double LARGEST_COUNT = 1e15;                      /* exact in a double */

/* Leaves `value` alone if the option is absent. */
static bool read_number(task *job, const options *given, option which, double *value)
{
    return !given->value[which] ||
           read_constant_argument(&job->system, option_name(which), given->value[which], value);
}

static bool read_count(task *job, const options *given, option which, double *count)
{
    return !given->value[which] ||
           (read_number(job, given, which, count) &&
            ((*count >= 1 && *count <= LARGEST_COUNT && *count == floor(*count)) ||
             refuse_argument(&job->input, "expected a whole number from 1 to 1e15")));
}

static bool read_size(task *job, const options *given, option which, double *size)
{
    return read_number(job, given, which, size) &&
           ((*size >= 0 && isfinite(*size)) ||
            refuse_argument(&job->input, "expected a finite number that is not negative"));
}

static bool read_numbers(task *job, const options *given, option which, number_list *values)
{
    return !given->value[which] ||
           read_list_argument(&job->system, option_name(which), given->value[which], values);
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
    return source_fail(&job->input, NOWHERE, "--method is auto, fixed-point or newton, not '%s'",
                       name);
}

/* The state that is written so, or NO_INDEX. */
static size_t state_named(const model *system, const char *name, size_t length)
{
    size_t found = NO_INDEX;
    for (size_t state = 0; state < system->state_count && found == NO_INDEX; state++) {
        byte_list text = {0};
        append_state(system, state, false, &text);
        found = text.count == length && memcmp(text.items, name, length) == 0 ? state : NO_INDEX;
        free(text.items);
    }
    return found;
}

static bool read_non_negative(task *job, const char *list)
{
    static const char separators[] = ", \t";
    const size_t n = job->system.state_count;
    if (!list) {
        return true;
    }
    job->non_negative = allocate(n, sizeof *job->non_negative);
    const bool is_all =
        strcmp(list, "all") == 0 && state_named(&job->system, list, strlen(list)) == NO_INDEX;
    memset(job->non_negative, is_all, n * sizeof *job->non_negative);
    list += strspn(list, separators);
    while (!is_all) {
        const size_t length = strcspn(list, separators);
        const size_t state = state_named(&job->system, list, length);
        if (state == NO_INDEX) {
            return source_fail(&job->input, NOWHERE,
                               "--non-negative takes the names of states, or all, not '%.*s'",
                               (int)length, list);
        }
        job->non_negative[state] = true;
        list += length + strspn(list + length, separators);
        if (*list == '\0') {
            break;
        }
    }
    return true;
}

static bool check_signs_at_start(task *job)
{
    const model *system = &job->system;
    double *y = allocate(system->state_count, sizeof *y);
    bool holds = true;
    for (size_t curve = 0; curve < system->curve_count; curve++) {
        model_initial_state(system, curve, y);
        for (size_t i = 0; i < system->state_count; i++) {
            holds &= !(job->non_negative[i] && y[i] < 0);
        }
    }
    free(y);
    return holds || source_fail(&job->input, NOWHERE, "a state of --non-negative starts below 0");
}

static bool read_settings(task *job, const options *given)
{
    double work_limit = 0;
    if (!read_size(job, given, OPTION_RTOL, &job->rtol) ||
        !read_size(job, given, OPTION_ATOL, &job->atol) ||
        !read_size(job, given, OPTION_MAX_STEP, &job->max_step) ||
        !read_count(job, given, OPTION_MAX_EVALS, &work_limit)) {
        return false;
    }
    job->work_limit = (uint64_t)work_limit;
    return read_method(job, given->value[OPTION_METHOD]) &&
           read_non_negative(job, given->value[OPTION_NON_NEGATIVE]) &&
           (!job->non_negative || check_signs_at_start(job)) &&
           read_numbers(job, given, OPTION_STOPS, &job->stops);
}

static bool read_until(task *job, const char *text)
{
    if (!text) {
        return true;
    }
    lexer tokens = begin_argument(&job->input, option_name(OPTION_UNTIL), text);
    return read_event(&job->system, &tokens, &job->event, &job->direction) && end_argument(&tokens);
}

/* Without --to, a run ends at its event, or else at the last point of --at. */
static bool read_end(task *job, const options *given)
{
    const number_list *listed = &job->listed_points;
    const bool has_event = job->event != NO_INDEX;
    job->to = !has_event && listed->count > 0 ? listed->items[listed->count - 1] : INFINITY;
    if (!read_number(job, given, OPTION_TO, &job->to)) {
        return false;
    }
    if (has_event || isfinite(job->to)) {
        return true;
    }
    return given->value[OPTION_TO]
               ? refuse_argument(&job->input, "an infinite range needs an event: add --until")
               : source_fail(&job->input, NOWHERE, "say where to stop, with --to or --until");
}

static bool check_listed_points(task *job)
{
    const double sense = job->to < job->from ? -1 : 1;
    for (size_t i = 0; i < job->listed_points.count; i++) {
        const double x = job->listed_points.items[i];
        const bool is_in_order = i > 0 ? sense * x > sense * job->listed_points.items[i - 1]
                                       : sense * x >= sense * job->from;
        if (!is_in_order || sense * x > sense * job->to) {
            return source_fail(
                &job->input, NOWHERE,
                "the points of --at must run in order from %s to %s, and %s does not",
                round_trip(job->from).text, round_trip(job->to).text, round_trip(x).text);
        }
    }
    return true;
}

static bool read_range_and_rows(task *job, const options *given)
{
    double points = DEFAULT_POINTS;
    if (!read_count(job, given, OPTION_POINTS, &points)) {
        return false;
    }
    job->points = (size_t)fmin(points, (double)(SIZE_MAX / 2));
    job->wants_table = !job->is_integral || given->value[OPTION_TABLE] ||
                       given->value[OPTION_POINTS] || given->value[OPTION_AT];
    return read_numbers(job, given, OPTION_AT, &job->listed_points) &&
           read_until(job, given->value[OPTION_UNTIL]) &&
           (job->is_integral || read_end(job, given)) && check_listed_points(job);
}

static bool name_variable(task *job)
{
    model_variable_name(&job->system, &job->variable);
    return job->variable.count > 0 ||
           source_fail(&job->input, NOWHERE,
                       "x and t both have definitions; name the independent variable by writing "
                       "an equation as dy/ds = ...");
}

bool read_task(task *job, const options *given)
{
    *job = (task){.is_integral = given->action == COMMAND_INTEGRATE,
                  .rtol = DEFAULT_RTOL,
                  .atol = DEFAULT_ATOL,
                  .checks_error = !given->value[OPTION_NO_CHECK],
                  .event = NO_INDEX,
                  .wants_statistics = given->value[OPTION_STATS] != NULL};
    job->system.input = &job->input;
    return (job->is_integral ? read_integrate_operands(job, given)
                             : read_solve_operands(job, given)) &&
           read_settings(job, given) && read_range_and_rows(job, given) &&
           read_plot_request(job, given) && name_variable(job);
}

void task_free(task *job)
{
    model_free(&job->system);
    source_free(&job->input);
    free(job->variable.items);
    free(job->non_negative);
    free(job->stops.items);
    free(job->listed_points.items);
    free(job->plot.formulas);
}
