/* Everything that the command line asks for, checked and ready to run. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "model.h"
#include "options.h"
#include "plot/figure.h"

typedef struct plotted_formula {
    size_t definition;
    span label;
} plotted_formula;

typedef struct plot_request {
    plot_format format;
    const char *path;
    plotted_formula *formulas; /* the horizontal axis, then one or more for the vertical */
    size_t count, capacity;
    bool log_x, log_y, may_stack;
} plot_request;

/* Must not move once read, since the model points to the source. */
typedef struct task {
    source input;
    model system;
    byte_list variable; /* its name */
    bool is_integral;
    size_t integrand;
    double from, to;

    double rtol, atol;
    odelet_method method;
    bool checks_error;
    bool *non_negative; /* one flag a state, or NULL */
    number_list stops;
    double max_step;     /* 0 for the library's choice */
    uint64_t work_limit; /* likewise */
    size_t event;        /* a definition, or NO_INDEX */
    odelet_direction direction;

    size_t points;
    number_list listed_points; /* in the order of travel; replaces `points` unless empty */
    bool wants_table, wants_statistics;
    plot_request plot;
} task;

/* On failure, the task's source holds the fault. Free the task either way. */
bool read_task(task *job, const options *given);
void task_free(task *job);

#endif
