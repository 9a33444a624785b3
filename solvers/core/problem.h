/* What the user has asked for. A run keeps a copy of its own, which nothing changes. */
#ifndef ODELET_PROBLEM_H
#define ODELET_PROBLEM_H

#include "kernels/kernel.h"
#include "linear/band.h"

#include <odelet_system.h>

#define NO_COMPONENT SIZE_MAX
/* However tame f looks, it is sampled as closely as by this many elements, or a pulse of a few
 * percent of the range could pass unseen. */
#define FEWEST_ELEMENTS 8

typedef struct {
    odelet_event g;
    odelet_direction direction;
    odelet_handler on_hit;
} event;

typedef struct {
    size_t n;
    odelet_rhs point; /* one of the two is NULL */
    odelet_rhs_batch batch;
    void *data;
    const odl_system *system; /* never NULL; all zeros unless f is a model's */
    void *instance;
    double rtol;
    const double *atol;
    odelet_method method;
    bool y_independent, checks_error;
    const double *stops; /* rising */
    size_t stop_count;
    band shape;
    const size_t *row_start; /* the user's pattern, in the user's order; or NULL */
    const uint32_t *column;
    odelet_jacobian jacobian;
    odelet_jacobian_product product;
    odelet_preconditioner_setup set_up;
    odelet_preconditioner precondition;
    const bool *non_negative; /* or NULL */
    size_t nodes;             /* here and in the two steps, 0 is automatic */
    double first_step, max_step;
    double fewest_elements;
    kernels kernel;
    const event *events;
    size_t event_count;
    double *parameters;  /* the user's own array */
    const double *sizes; /* or NULL */
    size_t parameter_count;
    odelet_parameter_jacobian dfdp;
    const size_t *start_components;
    size_t start_count;
    bool frees_sensitivities; /* from the control of errors */
    bool ignores_sensitivities;
} problem;

static inline size_t parameter_count(const problem *p)
{
    return p->system->derivatives ? p->system->derivatives->parameter_count : p->parameter_count;
}

/* Sensitivities: by parameters, and then by components of y0. */
static inline size_t column_count(const problem *p)
{
    return p->ignores_sensitivities ? 0 : parameter_count(p) + p->start_count;
}

/* Whether the Jacobian is formed on a model's pattern. The user's own has its own layout. */
static inline bool has_pattern(const problem *p)
{
    return p->system->row_start && !p->jacobian;
}

/* Of the model's pattern or the user's; NULL without either. */
static inline const size_t *given_rows(const problem *p)
{
    return has_pattern(p) ? p->system->row_start : p->row_start;
}

/* Whether anything but the end may stop the run, or change y. */
static inline bool has_events(const problem *p)
{
    return p->event_count + p->system->event_count > 0 || p->system->reset;
}

/* The two settings that may change while a run is under way. */
typedef struct {
    uint64_t work_limit; /* 0 for none */
    odelet_progress progress;
} supervision;

#endif
