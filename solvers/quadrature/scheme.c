/* Quadrature's part in the propagation loop: where the next element comes from, and the books. */
#include "course.h"
#include "integral.h"
#include "sample.h"

/* On a finite leg of an infinite range, which has no length to take a share of. */
#define ELEMENTS_IN_LEG 4

/* An infinite leg from 0 has no scale to start with. 1 is as good as any: heads and approaches find
 * the true one. */
static double longest_plain_element(const odelet_solver *s)
{
    const course *const c = &s->course;
    if (s->integral->depth > 0 && isfinite(c->to)) {
        return s->integral->longest;
    }
    const double share =
        isfinite(c->to) ? fabs(c->to - c->from) / ELEMENTS_IN_LEG : larger(fabs(c->from), 1);
    return smaller(c->longest, isfinite(c->x1 - c->x0) ? HUGE_VAL : share);
}

static outcome open_range(odelet_solver *s)
{
    if (nextafter(s->course.x0, s->course.x1) != s->course.x1) {
        return s->integral->depth == 0 ? odl_glimpse(s) : GOING;
    }
    for (size_t i = 0; i < s->set.n; i++) {
        s->integral->accounts[i].error = HUGE_VAL;
    }
    return odl_fail(s, ODELET_TOLERANCE_UNREACHABLE, s->x,
                    "no double lies between the limits, so f cannot be sampled; widen them");
}

static outcome open_leg(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const course *const c = &s->course;
    odl_begin_leg(s);
    in->approach.barred = false;
    in->approach.retry_below = HUGE_VAL;
    in->at_leg_start = true;
    in->start_rejections = 0;
    in->stride = (stride_memory){0};
    in->longest = in->depth == 0 ? c->longest : in->longest;
    if (s->x == c->x0 && open_range(s) == FAILED) {
        return FAILED;
    }
    if (isinf(s->x)) {
        return odl_integrate_head(s, c->to);
    }
    in->reach = longest_plain_element(s);
    const double most = smaller(in->reach, fabs(c->to - s->x));
    s->control = (controller){.h = s->control.h > 0 ? smaller(s->control.h, most) : most};

    if (odl_sample_point(s, on_leg(s, s->x), s->fr.start.value, in->edge) == FAILED) {
        return FAILED;
    }
    if (first_not_finite(in->edge, s->set.n) < s->set.n) {
        return odl_take_head(s, s->control.h);
    }
    if (in->depth > 0 && s->x == c->x0 && c->to == c->x1 && isfinite(c->to)) {
        odl_begin_approach(s); /* that is what a head is for */
    }
    return GOING;
}

static outcome check_for_overflow(odelet_solver *s)
{
    const integral_state *const in = s->integral;
    for (size_t i = 0; (in->approach.active || isinf(s->course.x1)) && i < s->set.n; i++) {
        if (in->accounts[i].mass > NEAR_OVERFLOW) {
            return odl_fail_for_divergence(s, i);
        }
    }
    return GOING;
}

static outcome seed(odelet_solver *s)
{
    integral_state *const in = s->integral;
    if (in->queued == 0 && s->course.fresh && open_leg(s) == FAILED) {
        s->course.fresh = true;
        return FAILED;
    }
    if (in->queued > 0) {
        return odl_next_from_head(s);
    }
    if (check_for_overflow(s) == FAILED || odl_look_ahead(s) == FAILED) {
        return FAILED;
    }
    const outcome result = in->approach.active ? odl_continue_approach(s) : GOING;
    if (!in->approach.active && result == GOING) {
        s->control.h = smaller(s->control.h, in->reach);
        odl_place_element(s);
    }
    /* f does not read y, but gets valid numbers. */
    for (size_t block = 0; block < s->nodes->blocks; block++) {
        s->set.kernel.gauss->spread(s->set.n, s->fr.start.value,
                                    s->fr.Y + block * s->set.n * LANES);
    }
    return result;
}

static void book_entries(odelet_solver *s)
{
    integral_state *const in = s->integral;
    for (size_t i = 0; i < s->set.n; i++) {
        account *const a = &in->accounts[i];
        const entry *const e = &in->entries[i];
        a->scale = larger(a->scale, fabs(s->fr.start.value[i]));
        a->mass += e->mass;
        a->error += e->error;
        a->noise = hypot(a->noise, e->noise);
        in->edge[i] = s->fr.start.f[i];
    }
    size_t kept = 0;
    for (size_t k = 0; k < in->witness_count; k++) {
        if (before(s, s->x, in->witnesses[k])) {
            in->witnesses[kept++] = in->witnesses[k];
        }
    }
    in->witness_count = kept;
}

/* Elements that shrink toward the leg's end mean a singularity there, or near it. */
static bool should_approach(const odelet_solver *s)
{
    const double left = fabs(s->course.to - s->x);
    return isinf(s->course.to) ||
           (s->control.h < 0.8 * s->now.h && left <= 4 * s->now.h && s->control.h < left);
}

static void accepted(odelet_solver *s)
{
    integral_state *const in = s->integral;
    book_entries(s);
    in->at_leg_start = false;
    if (s->now.sweeps == 0) { /* from a head, or the end of an approach */
        in->queued -= in->queued > 0;
        return;
    }
    in->elements++;
    odl_learn_from_acceptance(s);
    if (s->now.ends_leg) {
        s->control.h = larger(s->control.h, 4 * fabs(s->x - s->course.from));
        return;
    }
    if (in->rough) { /* its error is not of high order, and does not foretell the next */
        s->control = (controller){.h = s->now.h * clamp(0.3 / s->now.error, 1, 2)};
    } else {
        odl_control_accept(&s->control, integral_law(s), s->now.h, s->now.error, HUGE_VAL);
    }
    in->approach.examined = false;
    if (!in->approach.active && should_approach(s)) {
        odl_begin_approach(s);
    }
}

const scheme odl_quadrature = {.seed = seed,
                               .correct = odl_integral_correct,
                               .judge = odl_integral_judge,
                               .accepted = accepted,
                               .rejected = odl_integral_rejected};
