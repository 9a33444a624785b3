#include "companion.h"

#include "core/budget.h"
#include "element/solution.h"
#include "ode.h"

/* Looser by this factor it costs a little less than the leader, and errs a few times as much. */
#define LOOSENING 5
/* So at this distance, in tolerances, the leader is off by about a hundred. */
#define DISTRUST 300
/* It has failed if it needs this many evaluations more than twice the leader's. */
#define SPARE_WORK 20000

struct companion {
    const stepper *leader;
    problem problem;
    supervision user;
    report report;
    rhs f;
    ode ode;
    arena memory;
    double *y, *difference; /* the leader's at the last comparison, and the companion's less that */
    double *slope;
    double *carried;    /* from before the companion last failed */
    double x, distance; /* of that comparison; in tolerances */
    double parted_x;    /* the last one before they parted, while they stay apart; or NaN */
    double lost_x;
    unsigned failures;
};

static void lay_out(companion *c)
{
    const problem *const given = c->leader->problem;
    double *const atol = arena_doubles(&c->memory, given->n);
    for (size_t i = 0; atol && i < given->n; i++) {
        atol[i] = LOOSENING * given->atol[i];
    }
    c->problem = *given;
    c->problem.rtol = LOOSENING * c->leader->fr.rtol;
    c->problem.atol = atol;
    c->problem.ignores_sensitivities = true;
    c->problem.fewest_elements = FEWEST_ELEMENTS - 1;
    odl_rhs_lay_out(&c->f, &c->problem, &c->user, &c->report, &c->memory);
    odl_ode_lay_out(&c->ode, &c->problem, &c->f, &c->memory);
    c->y = arena_doubles(&c->memory, given->n);
    c->difference = arena_doubles(&c->memory, given->n);
    c->slope = arena_doubles(&c->memory, given->n);
    c->carried = arena_doubles(&c->memory, given->n);
}

companion *odl_companion_new(const stepper *leader)
{
    companion *const c = calloc(1, sizeof *c);
    if (!c) {
        return NULL;
    }
    c->leader = leader;
    lay_out(c);
    if (!arena_allocate(&c->memory)) {
        free(c);
        return NULL;
    }
    lay_out(c);
    return c;
}

void odl_companion_free(companion *c)
{
    if (c) {
        odl_ode_release(&c->ode);
        free(c->memory.memory);
        free(c);
    }
}

void odl_companion_start(companion *c, bool keeps_hints)
{
    const stepper *const leader = c->leader;
    odl_rhs_start(&c->f, leader->f->data, leader->x, leader->course.x1, &leader->x);
    (keeps_hints && c->failures == 0 ? odl_ode_start_again : odl_ode_start)(
        &c->ode, leader->x, leader->fr.start.value, leader->course.x1);
    copy_values(c->y, leader->fr.start.value, leader->fr.n);
    zero_values(c->difference, leader->fr.n);
    zero_values(c->carried, leader->fr.n);
    c->x = leader->x;
    c->distance = 0;
    c->parted_x = c->lost_x = NAN;
    c->failures = 0;
}

static bool has_given_up(const companion *c)
{
    return c->failures > CONFIRMATIONS;
}

/* How much later than the leader the companion would meet the condition. `at` has the leader's
 * point and slope. */
static double lag_at_event(companion *c, const probe *at, size_t event)
{
    const odl_system *const equations = c->f.system;
    const double step = c->leader->course.direction * sqrt(DBL_EPSILON) * c->leader->now.h;
    const double g = equations->condition(c->f.context, event, at->x, at->y);
    for (size_t i = 0; i < c->problem.n; i++) {
        c->y[i] = at->y[i] + step * at->f[i];
    }
    const double slope = (equations->condition(c->f.context, event, at->x + step, c->y) - g) / step;
    for (size_t i = 0; i < c->problem.n; i++) {
        c->y[i] = at->y[i] + c->difference[i];
    }
    const double lag = (g - equations->condition(c->f.context, event, at->x, c->y)) / slope;
    return fabs(lag) < c->leader->now.h ? lag : 0;
}

/* A model's resets can be repeated, so the companion gets its own, at its own time. */
static void repeat_resets(companion *c, const reset_log *done)
{
    const odl_system *const equations = c->f.system;
    const double *const after = c->leader->fr.start.value;
    const size_t n = c->problem.n;
    const probe at = {c->leader->x, done->before, c->slope};
    odl_sample_point(&c->f, at.x, at.y, at.f);
    const double lag = done->is_timed ? 0 : lag_at_event(c, &at, done->events[0].event);
    for (size_t i = 0; i < n; i++) {
        c->y[i] = at.y[i] + c->difference[i] + (lag != 0 ? lag * at.f[i] : 0);
    }
    if (done->is_timed) {
        equations->reset(c->f.context, at.x, c->y);
    }
    for (size_t k = 0; k < done->count; k++) {
        equations->fire(c->f.context, done->events[k].event, at.x + lag, c->y);
    }
    odl_sample_point(&c->f, at.x, after, at.f);
    for (size_t i = 0; i < n; i++) {
        const double difference = c->y[i] - after[i] - (lag != 0 ? lag * at.f[i] : 0);
        c->difference[i] = isfinite(difference) ? difference : c->difference[i];
    }
}

void odl_companion_restart(companion *c, const reset_log *done)
{
    const stepper *const leader = c->leader;
    if ((done->is_timed || done->count > 0) && !done->has_handler) {
        repeat_resets(c, done);
    }
    for (size_t i = 0; i < leader->fr.n; i++) {
        c->y[i] = leader->fr.start.value[i] + c->difference[i];
    }
    odl_clip_negative(leader->fr.n, c->problem.non_negative, c->y);
    odl_ode_restart(&c->ode, leader->x, c->y, 2 * leader->control.h);
}

/* Near a singularity or an edge, one run may fail just short of where the other gets. */
static void recover(companion *c, double x)
{
    c->failures = isnan(c->parted_x) ? c->failures + 1 : CONFIRMATIONS + 1;
    for (size_t i = 0; i < c->problem.n; i++) {
        c->carried[i] += fabs(c->difference[i]);
    }
    odl_rhs_start(&c->f, c->f.data, x, c->leader->course.x1, &c->leader->x);
    odl_ode_start(&c->ode, x, c->y, c->leader->course.x1);
}

static outcome catch_up(companion *c, double x)
{
    c->user.work_limit = 2 * c->leader->f->evaluations + SPARE_WORK;
    while (!has_reached(&c->ode.path.st, x)) {
        if (odl_ode_next_element(&c->ode, NULL) != FAILED) {
            continue;
        }
        if (c->report.status == ODELET_CALLBACK_FAILED) {
            *c->leader->report = c->report;
            return FAILED;
        }
        recover(c, x);
    }
    return GOING;
}

outcome odl_compare_at(companion *c, double x, occasion why)
{
    const frame *const fr = &c->leader->fr;
    if (x != c->x && !has_given_up(c)) {
        odl_state_at(c->leader, x, c->y);
        if (catch_up(c, x) == FAILED) {
            return FAILED;
        }
        odl_state_at(&c->ode.path.st, x, c->difference);
        for (size_t i = 0; i < fr->n; i++) {
            c->difference[i] -= c->y[i];
        }
        c->distance = has_given_up(c) ? HUGE_VAL : odl_weighted_distance(fr, c->difference, NULL);
        const bool is_apart = c->distance > (isnan(c->parted_x) ? DISTRUST : DISTRUST / CLEARLY);
        c->parted_x = !is_apart ? (double)NAN : isnan(c->parted_x) ? c->x : c->parted_x;
        c->x = x;
    }
    const bool is_recent = OTHER_SCALE * fabs(x - c->parted_x) < fabs(x - c->leader->course.x0);
    if (why == AT_EVENT && is_recent) { /* also if an output has just been made there */
        c->lost_x = c->lost_x == c->parted_x ? (double)NAN : c->lost_x;
    } else if (why != ON_THE_WAY && c->distance > DISTRUST && isnan(c->lost_x)) {
        c->lost_x = c->parted_x;
    }
    return GOING;
}

double odl_companion_estimate(const companion *c, size_t i)
{
    /* What an element may neglect, both runs may have neglected alike. */
    const double shared =
        NEGLIGIBLE / weight_at(&c->leader->fr, i, fabs(c->y[i])) + spacing(c->y[i]);
    return has_given_up(c) ? HUGE_VAL : fabs(c->difference[i]) + c->carried[i] + shared;
}

double odl_companion_lost_x(const companion *c)
{
    return c->lost_x;
}
