#include "run.h"

#include "core/budget.h"
#include "events/events.h"
#include "ode/companion.h"
#include "ode/ode.h"
#include "quadrature/integral.h"

struct run {
    problem problem;
    arena memory;
    report report;
    rhs f;
    union {
        ode ode;
        integral integral;
    };
    const stepper *st; /* of whichever it is */
    events events;
    companion *check; /* NULL unless the global error is checked */
    double x_out;     /* of the y last handed back */
    double *y_out;    /* for an integral, whose stepper may go elsewhere in the meantime */
    double step_from; /* where the last step began; NaN if there is none */
};

static bool is_integral(const run *r)
{
    return r->problem.y_independent;
}

/* NULL unless sensitivities are wanted. */
static sensitivities *columns_of(run *r)
{
    return column_count(&r->problem) > 0 ? &r->ode.path.sensitivities : NULL;
}

static void lay_out(run *r, const problem *given, const supervision *user)
{
    arena *const memory = &r->memory;
    problem *const p = &r->problem;
    *p = *given;
    p->atol = arena_copy(memory, given->atol, p->n, sizeof *p->atol);
    p->stops = arena_copy(memory, given->stops, p->stop_count, sizeof *p->stops);
    p->non_negative = arena_copy(memory, given->non_negative, p->n, sizeof *p->non_negative);
    p->events = arena_copy(memory, given->events, p->event_count, sizeof *p->events);
    p->row_start = arena_copy(memory, given->row_start, p->n + 1, sizeof *p->row_start);
    p->column = arena_copy(memory, given->column, given->row_start ? given->row_start[p->n] : 0,
                           sizeof *p->column);
    p->sizes = arena_copy(memory, given->sizes, p->parameter_count, sizeof *p->sizes);
    p->start_components =
        arena_copy(memory, given->start_components, p->start_count, sizeof *p->start_components);
    odl_rhs_lay_out(&r->f, p, user, &r->report, memory);
    if (is_integral(r)) {
        odl_integral_lay_out(&r->integral, p, &r->f, memory);
        r->st = &r->integral.pass.st;
        r->y_out = arena_doubles(memory, p->n);
    } else {
        odl_ode_lay_out(&r->ode, p, &r->f, memory);
        r->st = &r->ode.path.st;
    }
    odl_events_lay_out(&r->events, r->st, memory);
}

run *odl_run_new(const problem *p, const supervision *user)
{
    run *const r = calloc(1, sizeof *r);
    if (!r) {
        return NULL;
    }
    lay_out(r, p, user);
    if (!arena_allocate(&r->memory)) {
        free(r);
        return NULL;
    }
    lay_out(r, p, user);
    if (p->checks_error && !is_integral(r)) {
        r->check = odl_companion_new(r->st);
        if (!r->check) {
            odl_run_free(r);
            return NULL;
        }
    }
    return r;
}

void odl_run_free(run *r)
{
    if (!r) {
        return;
    }
    if (is_integral(r)) {
        odl_integral_release(&r->integral);
    } else {
        odl_ode_release(&r->ode);
    }
    odl_companion_free(r->check);
    free(r->memory.memory);
    free(r);
}

static void start(run *r, void *data, double x0, const double *y0, double x1, bool keeps_hints)
{
    const bool resumes = keeps_hints && x0 == r->x_out;
    odl_rhs_start(&r->f, data, x0, x1, &r->st->x);
    if (is_integral(r)) {
        odl_integral_start(&r->integral, x0, y0, x1, !keeps_hints);
        copy_values(r->y_out, y0, r->problem.n);
    } else if (keeps_hints) {
        odl_ode_start_again(&r->ode, x0, y0, x1);
    } else {
        odl_ode_start(&r->ode, x0, y0, x1);
    }
    if (r->check) {
        odl_companion_start(r->check, keeps_hints);
    }
    if (columns_of(r)) { /* only a model samples f here, and that cannot fail */
        odl_sensitivities_start(columns_of(r));
    }
    odl_events_start(&r->events, resumes);
    r->report.status = ODELET_OK;
    r->x_out = x0;
    r->step_from = NAN;
}

void odl_run_start(run *r, void *data, double x0, const double *y0, double x1)
{
    start(r, data, x0, y0, x1, false);
}

void odl_run_restart(run *r, void *data, double x0, const double *y0, double x1)
{
    /* What a run has learnt on its way into trouble is no guide. */
    const odelet_status last = r->report.status;
    start(r, data, x0, y0, x1, last >= ODELET_OK || last == ODELET_CANCELLED);
}

/* ---- Moving on ---- */

/* How far the accepted elements are good. */
static double frontier(const run *r)
{
    return r->events.pending ? r->events.x : r->st->x;
}

/* The same, short of a double that a very short element has not quite reached. */
static double last_covered(const run *r)
{
    const double x = frontier(r);
    return has_reached(r->st, x) ? x : next_toward(x, r->st->course.x0);
}

static outcome check_error(run *r, double x, occasion why)
{
    return r->check ? odl_compare_at(r->check, x, why) : GOING;
}

static outcome next_element(run *r, odelet_solution *record)
{
    const double from = last_covered(r);
    if (r->st->low == 0 && check_error(r, from, ON_THE_WAY) == FAILED) {
        return FAILED;
    }
    if ((is_integral(r) ? odl_integral_next_element(&r->integral, record)
                        : odl_ode_next_element(&r->ode, record)) == FAILED) {
        const bool at_edge = !is_integral(r) && (r->report.status == ODELET_NOT_FINITE ||
                                                 r->report.status == ODELET_BLOW_UP);
        return at_edge && odl_events_reach_edge(&r->events) ? GOING : FAILED;
    }
    r->step_from = from;
    if (has_events(&r->problem)) {
        odl_events_scan(&r->events);
    }
    return report_progress(&r->f, frontier(r));
}

static outcome deliver_events(run *r)
{
    restart_point next;
    if (check_error(r, r->events.x, ON_THE_WAY) == FAILED) {
        return FAILED;
    }
    sensitivities *const columns = columns_of(r);
    const bool was_lost = columns && odl_sensitivities_reach(columns, r->events.x) == FAILED;
    outcome result = odl_events_deliver(&r->events, &next);
    if (was_lost ||
        (columns && odl_sensitivities_resume(columns, &r->events.log, next.y) == FAILED)) {
        result = FAILED;
    }
    if (is_integral(r)) {
        odl_integral_restart(&r->integral, next.x, next.y);
    } else {
        odl_ode_restart(&r->ode, next.x, next.y, next.longest);
    }
    if (r->check) {
        odl_companion_restart(r->check, &r->events.log);
    }
    return result;
}

static outcome propagate_to(run *r, double target, odelet_solution *record)
{
    outcome result = GOING;
    r->f.budget.target = target;
    while (result == GOING) {
        if (r->events.pending && !before(&r->st->course, target, r->events.x)) {
            result = deliver_events(r);
        } else if (has_reached(r->st, target)) {
            break;
        } else {
            result = next_element(r, record);
        }
    }
    return result;
}

static void explain_failure(run *r)
{
    if (r->report.status == ODELET_NOT_FINITE && columns_of(r) && columns_of(r)->was_undefined) {
        odl_fail(&r->report, ODELET_NO_SENSITIVITY, r->x_out,
                 "a derivative of f is NaN or infinite, as that of sqrt is at 0");
    }
    const odl_system *const equations = r->problem.system;
    const odelet_status status = r->report.status;
    const bool may_be_undefined =
        status == ODELET_NOT_FINITE || status == ODELET_EVENT_NOT_FINITE ||
        (status == ODELET_TOLERANCE_UNREACHABLE && r->x_out != r->st->course.x1);
    const char *const cause =
        may_be_undefined && equations->explain
            ? equations->explain(r->f.context, r->st->symptoms.culprit_x, r->st->fr.start.value)
            : NULL;
    if (cause) {
        odl_fail(&r->report, status == ODELET_EVENT_NOT_FINITE ? status : ODELET_NOT_FINITE,
                 r->x_out, "%s", cause);
    }
}

/* y at the target if the run got there, or else at the farthest point that is good. */
static outcome hand_back(run *r, double target, outcome result, double *y)
{
    const stepper *const st = r->st;
    const bool inside = result == GOING || before(&st->course, target, frontier(r));
    r->x_out = inside ? target : frontier(r);
    if (result == FAILED) {
        explain_failure(r);
    }
    if (inside || r->events.pending) {
        odl_state_at(st, r->x_out, y);
    } else {
        copy_values(y, st->fr.start.value, st->fr.n);
    }
    if (!is_integral(r)) {
        const bool is_result = result == GOING || r->report.status == ODELET_STOPPED;
        return is_result &&
                       check_error(r, r->x_out, result == GOING ? AT_OUTPUT : AT_EVENT) == FAILED
                   ? FAILED
                   : result;
    }
    copy_values(r->y_out, y, st->fr.n);
    return result == GOING && target == st->course.x1 ? odl_check_final_error(&r->integral)
                                                      : result;
}

static outcome hand_back_again(const run *r, outcome result, double *y)
{
    copy_values(y, r->y_out, r->problem.n);
    return result;
}

/* An integral's passes move its stepper without making steps that the user could read. */
static void follow_passes(run *r, uint64_t evaluations_before)
{
    r->step_from = r->f.evaluations == evaluations_before ? r->step_from : (double)NAN;
}

static outcome prepare_replay(run *r, double wanted)
{
    const uint64_t evaluations = r->f.evaluations;
    const outcome result = odl_prepare_replay(&r->integral, wanted);
    follow_passes(r, evaluations);
    return result;
}

outcome odl_run_to(run *r, double target, double *y, odelet_solution *record)
{
    outcome result = GOING;
    if (is_integral(r) && target == r->st->course.x1) {
        const uint64_t evaluations = r->f.evaluations;
        result = odl_make_passes(&r->integral, record);
        follow_passes(r, evaluations);
    } else if (is_integral(r) && (target == r->x_out || prepare_replay(r, target) == FAILED)) {
        return hand_back_again(r, target == r->x_out ? GOING : FAILED, y);
    }
    return hand_back(r, target, result == GOING ? propagate_to(r, target, record) : FAILED, y);
}

outcome odl_run_step(run *r, double *y)
{
    const course *const c = &r->st->course;
    if (is_integral(r) && prepare_replay(r, c->x1) == FAILED) {
        return hand_back_again(r, FAILED, y);
    }
    outcome result = GOING;
    r->f.budget.target = c->x1;
    while (result == GOING && !r->events.pending && !before(c, r->x_out, last_covered(r)) &&
           !has_reached(r->st, c->x1)) {
        result = next_element(r, NULL);
    }
    if (result == FAILED) {
        return hand_back(r, c->x1, FAILED, y);
    }
    const double target = r->events.pending ? r->events.x : last_covered(r);
    return hand_back(r, target, r->events.pending ? deliver_events(r) : GOING, y);
}

/* ---- Reading ---- */

bool odl_eval_last_step(const run *r, double x, double *y, double *dydx)
{
    const stepper *const st = r->st;
    if (isnan(r->step_from) || before(&st->course, x, r->step_from) ||
        before(&st->course, frontier(r), x)) {
        return false;
    }
    if (y) {
        odl_state_at(st, x, y);
    }
    odl_element_eval(&st->accepted.e, st->fr.n, x, NULL, dydx);
    return true;
}

void odl_run_close_record(run *r, const double *y, odelet_solution *record)
{
    const course *const c = &r->st->course;
    double *const slope = r->st->fr.start.f;
    /* An empty range has no element to give y'. */
    const bool has_slope =
        c->x0 == c->x1 && !is_integral(r) && odl_sample_point(&r->f, c->x1, y, slope) == GOING;
    odl_solution_close(record, r->x_out, y, has_slope ? slope : NULL);
}

odelet_status odl_run_sensitivities(const run *r, double *dydp)
{
    const sensitivities *const columns = &r->ode.path.sensitivities;
    if (column_count(&r->problem) == 0 || columns->is_lost) {
        return column_count(&r->problem) == 0 ? ODELET_BAD_ARGUMENT : ODELET_NO_SENSITIVITY;
    }
    odl_sensitivities_at(columns, r->x_out, dydp);
    return ODELET_OK;
}

bool odl_run_has_ahead(const run *r, double x)
{
    const course *const c = &r->st->course;
    return !isnan(x) && !before(c, x, r->x_out) && !before(c, c->x1, x);
}

const problem *odl_run_problem(const run *r)
{
    return &r->problem;
}

double odl_run_x(const run *r)
{
    return r->x_out;
}

double odl_run_end(const run *r)
{
    return r->st->course.x1;
}

const report *odl_run_report(const run *r)
{
    return &r->report;
}

uint64_t odl_run_count(const run *r, odelet_counter counter)
{
    const bool is_ode = !is_integral(r);
    switch (counter) {
    case ODELET_EVALUATIONS:
        return r->f.evaluations;
    case ODELET_ELEMENTS:
        return r->st->elements;
    case ODELET_REJECTIONS:
        return r->st->rejections;
    case ODELET_SWEEPS:
        return r->st->sweeps;
    case ODELET_NEWTON_ELEMENTS:
        return is_ode ? r->ode.newton.elements : 0;
    case ODELET_JACOBIANS:
        return is_ode ? r->ode.newton.linear.jacobian.count : 0;
    case ODELET_FACTORISATIONS:
        return is_ode ? r->ode.newton.linear.factorisations : 0;
    case ODELET_SWITCHES:
        return is_ode ? r->ode.switching.switches : 0;
    case ODELET_LINEAR_ITERATIONS:
        return is_ode ? r->ode.newton.linear.iterative.products : 0;
    case ODELET_EVENT_HITS:
        return r->events.hits;
    }
    return 0;
}

double odl_run_error_estimate(const run *r, size_t component)
{
    return is_integral(r) ? odl_error_so_far(&r->integral.pass.books, component)
           : r->check     ? odl_companion_estimate(r->check, component)
                          : (double)NAN;
}

double odl_run_trusted_x(const run *r)
{
    const double lost = r->check ? odl_companion_lost_x(r->check) : (double)NAN;
    return r->check && isnan(lost) ? r->x_out : lost;
}
