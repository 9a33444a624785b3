/* A solver's lifetime, and what it reports. */
#include "solver.h"

#include "scalar/environment.h"

#include <stdlib.h>

#define DEFAULT_RTOL 1e-9
#define DEFAULT_ATOL 1e-12
/* LAPACK counts in int, and no array size may overflow. */
#define MOST_COMPONENTS fewer(INT32_MAX / 4, SIZE_MAX / 8192)

static odelet_solver *create(size_t n, odelet_rhs point, odelet_rhs_batch batch, void *data)
{
    static const odl_system no_system;
    if (n == 0 || n > MOST_COMPONENTS || (!point && !batch)) {
        return NULL;
    }
    odelet_solver *const s = malloc(sizeof *s + n * sizeof(double));
    if (!s) {
        return NULL;
    }
    *s = (odelet_solver){.problem = {.n = n,
                                     .point = point,
                                     .batch = batch,
                                     .data = data,
                                     .system = &no_system,
                                     .rtol = DEFAULT_RTOL,
                                     .atol = s->atol,
                                     .shape = dense_shape(n),
                                     .fewest_elements = FEWEST_ELEMENTS},
                         .summary = {.x = NAN}};
    for (size_t i = 0; i < n; i++) {
        s->atol[i] = DEFAULT_ATOL;
    }
    odl_find_kernels(ODELET_KERNEL_BEST, &s->problem.kernel);
    return s;
}

odelet_solver *odelet_new(size_t n, odelet_rhs f, void *data)
{
    return create(n, f, NULL, data);
}

odelet_solver *odelet_new_batch(size_t n, odelet_rhs_batch f, void *data)
{
    return create(n, NULL, f, data);
}

odelet_solver *odl_copy_solver(const odelet_solver *s)
{
    const problem *const from = &s->problem;
    odelet_solver *const copy = create(from->n, from->point, from->batch, from->data);
    if (!copy) {
        return NULL;
    }
    problem *const p = &copy->problem;
    *p = *from;
    copy->user = s->user;
    p->atol = memcpy(copy->atol, from->atol, p->n * sizeof *p->atol);
    p->instance = from->instance ? p->system->copy(from->instance) : NULL;
    bool is_whole = p->instance || !from->instance;
    if (from->row_start) {
        adopt_pattern(p,
                      duplicate(from->row_start, pattern_bytes(p->n, from->row_start), &is_whole));
    }
    p->sizes = duplicate(from->sizes, p->parameter_count * sizeof *p->sizes, &is_whole);
    p->start_components =
        duplicate(from->start_components, p->start_count * sizeof(size_t), &is_whole);
    p->stops = duplicate(from->stops, p->stop_count * sizeof *p->stops, &is_whole);
    p->non_negative = duplicate(from->non_negative, p->n * sizeof(bool), &is_whole);
    p->events = duplicate(from->events, p->event_count * sizeof *p->events, &is_whole);
    if (!is_whole) {
        odelet_free(copy);
    }
    return is_whole ? copy : NULL;
}

void odelet_free(odelet_solver *s)
{
    if (!s) {
        return;
    }
    odl_run_free(s->run);
    odl_run_free(s->set_aside);
    if (s->problem.instance) {
        s->problem.system->release(s->problem.instance);
    }
    free((void *)s->problem.row_start);
    free((void *)s->problem.sizes);
    free((void *)s->problem.start_components);
    free((void *)s->problem.stops);
    free((void *)s->problem.non_negative);
    free((void *)s->problem.events);
    free(s);
}

void odl_drop_run(odelet_solver *s, double x)
{
    if (s->state == INSIDE) {
        odl_run_free(s->set_aside);
        s->set_aside = s->run;
    } else {
        odl_run_free(s->run);
    }
    s->run = NULL;
    s->state = IDLE;
    s->summary = (summary){.x = x};
}

double odelet_x(const odelet_solver *s)
{
    return !s ? (double)NAN : s->run ? odl_run_x(s->run) : s->summary.x;
}

uint64_t odelet_count(const odelet_solver *s, odelet_counter counter)
{
    if (!s || (size_t)counter >= COUNTERS) {
        return 0;
    }
    return s->run ? odl_run_count(s->run, counter) : s->summary.counts[counter];
}

double odelet_error_estimate(const odelet_solver *s, size_t component)
{
    if (!s || !s->run || component >= s->problem.n) {
        return NAN;
    }
    environment modes;
    enter_environment(&modes);
    const double error = odl_run_error_estimate(s->run, component);
    leave_environment(&modes);
    return error;
}

double odelet_trusted_x(const odelet_solver *s)
{
    return s && s->run ? odl_run_trusted_x(s->run) : (double)NAN;
}

const char *odelet_message(const odelet_solver *s)
{
    if (!s) {
        return "bad argument: the solver is NULL; odelet_new gives NULL when f is NULL, n is 0 or "
               "too large, or memory runs out";
    }
    return s->report.status != ODELET_OK ? s->report.message : odelet_status_text(ODELET_OK);
}

const char *odelet_version(void)
{
    return ODELET_VERSION;
}
