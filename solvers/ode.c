#include "ode.h"

#include "basis.h"
#include "course.h"
#include "diagnosis.h"
#include "jumps.h"
#include "noise.h"
#include "sample.h"
#include "signs.h"

/* Beyond this many of its own lengths, an element predicts no better than its tangent. */
#define FARTHEST_EXTRAPOLATION 8
/* A rejected element with less error than this is still the best seed for its first part. */
#define USABLE_ERROR 1e4
/* Shares of the length that are tried after an attempt without an error estimate. */
#define RETREAT_IF_DIVERGED 0.5
#define FARTHEST_RETREAT 1e-4
#define RETREAT_IF_UNDEFINED 0.25

outcome odl_glide(odelet_solver *s, double length, const double *slope, double *x, double *y,
                  double *f)
{
    const double step = s->course.direction * length;
    *x += step;
    for (size_t i = 0; i < s->set.n; i++) {
        y[i] += step * slope[i];
    }
    return odl_sample_point(s, on_leg(s, *x), y, f);
}

static outcome open_leg(odelet_solver *s)
{
    frame *const fr = &s->fr;
    odl_begin_leg(s);
    s->guide.origin = FROM_TANGENT;
    s->control.ideal = 0;
    s->control.rejected = false;
    s->course.fresh = odl_sample_point(s, on_leg(s, s->x), fr->start.value, fr->start.f) == FAILED;
    if (s->course.fresh) {
        return FAILED;
    }
    const size_t undefined = first_not_finite(fr->start.f, fr->n);
    s->course.open = undefined < fr->n;
    if (s->course.open) {
        s->watch.culprit = undefined;
        for (size_t i = undefined; i < fr->n; i++) {
            fr->start.f[i] = isfinite(fr->start.f[i]) ? fr->start.f[i] : 0;
        }
        copy_values(s->open_slope, fr->start.f, fr->n);
    }
    odl_weigh_by_start(s);
    s->course.fresh = s->control.h == 0 && odl_guess_first_step(s) == FAILED;
    return s->course.fresh ? FAILED : GOING;
}

/* Outside its element a series may diverge, and amplifies its noise. Like an asymptotic series,
 * it is best cut near its smallest term; terms go in pairs, since either parity may vanish. */
static inline size_t useful_terms(size_t count, const double *sizes, double tau)
{
    size_t terms = count;
    double growth = 1;
    double previous = sizes[1];
    double smallest = HUGE_VAL;
    UNROLLED
    for (size_t mu = 2; mu < count; mu++) {
        growth *= odl_recurrence[BASIS_U][mu].rise * tau;
        const double term = sizes[mu] * growth;
        const double pair = term + previous;
        terms = pair <= 2 * smallest ? mu + 1 : terms;
        smallest = smaller(pair, smallest);
        previous = term;
    }
    return terms;
}

seed_source odl_expected_curve(odelet_solver *s, double reach)
{
    if (s->guide.origin == FROM_REJECTED) {
        return (seed_source){&s->trial.e, s->trial.e.count, 0, 1 / s->guide.rejected_q};
    }
    const element *const last = &s->accepted.e;
    if (s->guide.origin == FROM_ACCEPTED &&
        reach <= 2 * FARTHEST_EXTRAPOLATION * fabs(last->map.q)) {
        const double ratio = 1 / last->map.q;
        const double tau = 1 + reach * fabs(ratio);
        const size_t terms = last->count == LANES
                                 ? useful_terms(LANES, s->accepted.sizes, tau)
                                 : useful_terms(last->count, s->accepted.sizes, tau);
        return (seed_source){last, terms, 2, ratio};
    }
    s->guide.tangent = (element){.slope = s->fr.start.f, .B = s->fr.start.f};
    return (seed_source){&s->guide.tangent, 0, 0, 1};
}

outcome odl_seed_element(odelet_solver *s, bool tangent_is_unsafe)
{
    if (s->course.fresh && open_leg(s) == FAILED) {
        return FAILED;
    }
    if (s->set.non_negative) {
        odl_update_pins(s);
    }
    /* While they are in force, after a telling rejection, and once in a window of attempts. */
    const bool due = s->fr.inherited > 0 || s->watch.attempts == 0 || s->floors_due;
    s->floors_due = false;
    if (due && odl_renew_floors(s) == FAILED) {
        return FAILED;
    }
    odl_place_element(s);
    if (odl_check_stairs(s, s->watch.attempts == 0) == FAILED) {
        return FAILED;
    }
    seed_source source = odl_expected_curve(s, s->now.h);
    source.ratio *=
        source.terms == 0 && tangent_is_unsafe && !s->course.open ? 0 : s->trial.e.map.q;
    s->set.kernel.gauss->seed(&s->fr, s->nodes, &source);
    return GOING;
}

void odl_open_start(const frame *fr, const gauss_table *table)
{
    for (size_t i = 0; i < fr->n; i++) {
        double slope = 0;
        for (size_t k = 0; k < table->nodes.count; k++) {
            slope += table->to_start[k] * fr->F[node_index(fr->n, i, k)];
        }
        fr->start.f[i] = isfinite(slope) ? slope : 0;
    }
}

void odl_after_acceptance(odelet_solver *s, error_law law, double limit)
{
    s->guide.origin = FROM_ACCEPTED;
    s->course.open = false;
    if (!s->now.ends_leg) { /* an element cut short says nothing about the next */
        odl_control_accept(&s->control, law, s->now.h, s->now.error, limit);
    }
    s->control.h = smaller(s->control.h, odl_wary_length(s));
}

static outcome shrink(odelet_solver *s, outcome why, error_law law)
{
    if (why != GOING) {
        /* The rate of fixed-point sweeps grows in proportion to h. */
        const double rate = s->scheme == &odl_fixed_point ? larger(s->now.rate, 1) : 1;
        odl_control_retreat(&s->control, s->now.h,
                            why == DIVERGED ? larger(RETREAT_IF_DIVERGED / rate, FARTHEST_RETREAT)
                                            : RETREAT_IF_UNDEFINED);
        return GOING;
    }
    odl_control_reject(&s->control, law, s->now.h, s->now.error);
    if (s->now.error < USABLE_ERROR && !s->course.open) {
        s->guide.origin = FROM_REJECTED;
        s->guide.rejected_q = s->trial.e.map.q;
    }
    return GOING;
}

outcome odl_after_rejection(odelet_solver *s, outcome why, error_law law)
{
    /* This attempt has overwritten the rejected element before it. */
    if (s->guide.origin == FROM_REJECTED) {
        s->guide.origin = FROM_TANGENT;
    }
    s->floors_due = why == DIVERGED || s->control.rejected;
    if (why == UNDEFINED && s->trial.e.map.to == s->course.to && odl_keep_off_end(s)) {
        return GOING;
    }
    if (why == GOING && s->now.landing > 0) {
        odl_control_retreat(&s->control, s->now.h, clamp(s->now.landing, FARTHEST_RETREAT, 0.9));
        return GOING;
    }
    bool found = false;
    if ((why == GOING && odl_check_stairs(s, true) == FAILED) ||
        odl_look_for_jump(s, why, &found) == FAILED) {
        return FAILED;
    }
    return found ? GOING : shrink(s, why, law);
}
