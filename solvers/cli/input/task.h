/* What the command line asks for, as far as it is the same for every curve. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "options.h"
#include "plot/figure.h"

#include <odelet.h>

typedef struct plot_request {
    plot_style style;
    const char *formulas; /* the option that lists what is drawn, or NULL for `states` */
    size_t *states;
} plot_request;

/* Read-only once the curves are under way. */
typedef struct task {
    const options *given;
    odelet_model *model;
    bool is_integral;
    const char *variable; /* its name */
    size_t state_count, sweep_count, curve_count;
    size_t column_count;      /* the formulas of --columns, or else the states */
    size_t sensitivity_count; /* further columns: for each parameter, each state */
    size_t listed_state;      /* the first whose initial value is a list, or else `state_count` */

    odelet_method method;
    bool *non_negative; /* one flag a state, or NULL */
    bool wants_table;
    plot_request plot;
} task;

/* Complains and returns false if the input is bad. Free the task either way. */
bool read_task(task *job, const options *given);
void task_free(task *job);

/* Never NULL. */
odelet_solver *task_new_solver(const task *job);
/* The solver's message, without the status that a refused call's begins with. */
const char *cause_of_refusal(const odelet_solver *solver, odelet_status status);
const char *state_name(const task *job, size_t state);
const char *swept_name(const task *job, size_t sweep);

static inline bool has_option(const task *job, option which)
{
    return job->given->value[which] != NULL;
}

static inline bool wants_plot(const task *job)
{
    return job->plot.style.format != PLOT_NONE;
}

#endif
