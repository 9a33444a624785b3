/* Quadrature's steps of the propagation loop. */
#include "ends.h"
#include "rejection.h"
#include "singular_start.h"

/* An element that is this share of the last one is shrinking, and not just wavering. */
#define SHRINKING 0.8

/* An infinite leg from 0 has no scale to start with. 1 is as good as any: approaches find the true
 * one. */
static double longest_plain_element(const pass *p)
{
    const course *const c = &p->st.course;
    if (p->depth > 0 && isfinite(c->to)) {
        return p->longest;
    }
    /* Each side of an infinite range gets half as many as a whole range. */
    const double share =
        isfinite(c->to) ? 2 * fabs(c->to - c->from) / FEWEST_ELEMENTS : larger(fabs(c->from), 1);
    return smaller(c->longest, isfinite(c->x1 - c->x0) ? HUGE_VAL : share);
}

static outcome open_range(pass *p)
{
    const stepper *const st = &p->st;
    if (next_toward(st->course.x0, st->course.x1) != st->course.x1) {
        return p->depth == 0 ? odl_estimate_norms(&p->searcher, &p->books) : GOING;
    }
    for (size_t i = 0; i < st->fr.n; i++) {
        p->books.accounts[i].error = HUGE_VAL;
    }
    return odl_fail(st->report, ODELET_TOLERANCE_UNREACHABLE, st->x,
                    "no double lies between the limits, so f cannot be sampled; widen them");
}

static outcome open_leg(pass *p)
{
    stepper *const st = &p->st;
    course *const c = &st->course;
    odl_begin_leg(c, st->x);
    p->longest = p->depth == 0 ? c->longest : p->longest;
    p->leg = (leg_state){.longest = longest_plain_element(p), .retry_below = HUGE_VAL};
    p->judge.at_leg_start = true;
    p->shrinking = (shrinking_run){0};
    if (st->x == c->x0 && open_range(p) == FAILED) {
        return FAILED;
    }
    if (isinf(st->x)) {
        return odl_begin_singular_start(p, c->to);
    }
    control_start(&st->control, st->control.h > 0 ? st->control.h : HUGE_VAL);
    control_at_most(&st->control, smaller(p->leg.longest, fabs(c->to - st->x)));

    if (odl_sample_point(st->f, on_leg(c, st->x), st->fr.start.value, p->judge.edge) == FAILED) {
        return FAILED;
    }
    if (first_not_finite(p->judge.edge, st->fr.n) < st->fr.n) {
        return odl_suspect_start(p, st->control.h);
    }
    if (p->depth > 0 && st->x == c->x0 && c->to == c->x1 && isfinite(c->to)) {
        odl_approach_end(p); /* that is what an inner pass is for */
    }
    return GOING;
}

static outcome check_for_overflow(const pass *p)
{
    const bool has_limit = p->approach.now.active || isinf(p->st.course.x1);
    for (size_t i = 0; has_limit && i < p->st.fr.n; i++) {
        if (p->books.accounts[i].norm > NEAR_OVERFLOW) {
            return odl_fail_for_divergence(p, i);
        }
    }
    return GOING;
}

/* A pause inside the inner pass leaves it under way, to go on with the next attempt. */
static outcome take_from_singular_start(pass *p)
{
    singular_start *const start = &p->start;
    if (start->under_way) {
        stepper *const inner = &start->inner->st;
        const outcome result =
            odl_propagate_to_end(inner, &odl_quadrature, start->inner, start->elements);
        p->st.rejections += inner->rejections;
        p->st.sweeps += inner->sweeps;
        inner->rejections = inner->sweeps = 0;
        if (result == FAILED) {
            return FAILED;
        }
        odl_end_singular_start(p);
    }
    return odl_next_reversed(p);
}

static bool is_in_singular_start(const pass *p)
{
    return p->start.under_way || p->start.queued > 0;
}

static outcome seed(void *self)
{
    pass *const p = self;
    stepper *const st = &p->st;
    if (!is_in_singular_start(p) && st->course.fresh && open_leg(p) == FAILED) {
        st->course.fresh = true;
        return FAILED;
    }
    if (is_in_singular_start(p)) {
        return take_from_singular_start(p);
    }
    if (check_for_overflow(p) == FAILED || odl_follow_shrinking(p) == FAILED) {
        return FAILED;
    }
    const outcome result = p->approach.now.active ? odl_continue_approach(p) : GOING;
    if (!p->approach.now.active && result == GOING) {
        control_at_most(&st->control, p->leg.longest);
        odl_place_element(st);
    }
    /* f does not read y, but gets valid numbers. */
    for (size_t block = 0; block < st->nodes->blocks; block++) {
        st->kernel.gauss->spread(st->fr.n, st->fr.start.value, st->fr.Y + block * st->fr.n * LANES);
    }
    return result;
}

static double correct(void *self)
{
    return odl_weigh_samples(&((pass *)self)->judge);
}

static outcome judge_and_record(void *self)
{
    pass *const p = self;
    const outcome result = odl_judge_element(&p->judge, &p->checks);
    const bool passes = result == GOING && p->st.now.error <= 1;
    return passes && p->approach.now.active ? odl_record_approach(&p->approach, p->judge.edge)
                                            : result;
}

/* Elements whose shrinking leads to the leg's end mean a singularity there, or near it. */
static bool should_approach(const stepper *st)
{
    const double left = fabs(st->course.to - st->x);
    return isinf(st->course.to) ||
           (st->control.h < SHRINKING * st->now.h &&
            left * (1 - SHRINKING) <= SHRINKING * st->now.h && st->control.h < left);
}

static void accepted(void *self)
{
    pass *const p = self;
    stepper *const st = &p->st;
    odl_book_entries(&p->books);
    drop_passed_points(&p->checks, &st->course, st->x);
    copy_values(p->judge.edge, st->fr.start.f, st->fr.n);
    p->judge.at_leg_start = false;
    if (st->now.sweeps == 0) { /* from a singular start, or the end of an approach */
        p->start.queued -= p->start.queued > 0;
        return;
    }
    p->books.elements++;
    odl_learn_from_acceptance(p);
    if (st->now.ends_leg) {
        control_at_least(&st->control, FEWEST_ELEMENTS * fabs(st->x - st->course.from) / 2);
        return;
    }
    if (p->judge.rough) { /* its error is not of high order, and does not foretell the next */
        control_start(&st->control, st->now.h * clamp(2 * INTEGRAL_AIM / st->now.error, 1, 2));
    } else {
        odl_control_accept(&st->control, integral_law(st), st->now.h, st->now.error, HUGE_VAL);
    }
    p->approach.now.examined = false;
    if (should_approach(st)) {
        odl_approach_end(p);
    }
}

static outcome rejected(void *self, outcome why)
{
    return odl_answer_rejection(self, why);
}

const scheme odl_quadrature = {.seed = seed,
                               .correct = correct,
                               .judge = judge_and_record,
                               .accepted = accepted,
                               .rejected = rejected};
