/* The paper's element, solved by fixed-point sweeps (eq. 17). */
#include "course.h"
#include "ode.h"
#include "sample.h"
#include "signs.h"
#include "switching.h"

/* The residual at the end misses terms of one parity. They are one degree above the last term of
 * the series, and at least this share of it. */
#define OTHER_PARITY 0.05
/* A series whose last two terms exceed this share of the two before may cross a kink. There the
 * terms left out are no smaller, and the end gains nothing by superconvergence. */
#define SLOW_FALL 0.2
#define ROUGH_PENALTY 10
/* Sweeps cost least per unit of x at about this contraction. */
#define BEST_RATE 0.2
#define FADING 0.7 /* of a rate that was not measured anew */
/* A rejection wastes many sweeps, and shorter elements have better seeds, so aim low. */
#define AIM 0.02

static outcome seed(odelet_solver *s)
{
    return odl_seed_element(s, false);
}

static double sweep(odelet_solver *s)
{
    return s->set.kernel.gauss->sweep(&s->fr, s->table, s->trial.e.map.q);
}

__attribute__((noinline)) static double weigh_and_sweep(odelet_solver *s)
{
    if (s->course.open) {
        odl_open_start(&s->fr, s->table);
    }
    odl_refresh_weights(s);
    return sweep(s);
}

static double correct(odelet_solver *s)
{
    return weights_may_be_stale(s) ? weigh_and_sweep(s) : sweep(s);
}

static double error_if_rough(const odelet_solver *s)
{
    const size_t M = s->nodes->count;
    if (M < LANES) { /* too few terms to show a trend */
        return 0;
    }
    const double *const last = s->trial.sizes + M - 4;
    const double top = larger(last[2], last[3]);
    const double error = ROUGH_PENALTY * top / (double)(2 * M - 1) * s->table->residual_to_error;
    /* It only rejects. Noise looks the same, and aiming far below that would bring a crawl. */
    return error > 1 && top > SLOW_FALL * larger(last[0], last[1]) ? error : 0;
}

static outcome judge(odelet_solver *s)
{
    const gauss_kernels *const kernel = s->set.kernel.gauss;
    frame *const fr = &s->fr;
    const chart *const map = &s->trial.e.map;

    kernel->finish(fr, s->table, map->q);
    double clipped = 0;
    if ((signs_need_settling(s) && odl_settle_signs(s, &clipped) == FAILED) ||
        odl_sample_point(s, on_leg(s, map->to), fr->end.value, fr->end.f) == FAILED) {
        return FAILED;
    }
    const residuals parts = kernel->expand(fr, s->table, map->q, &s->trial.e, s->trial.sizes);
    const double residual = larger(parts.end, OTHER_PARITY * parts.top);
    const double error =
        residual * s->table->residual_to_error * (s->course.open ? OPEN_PENALTY : 1);
    s->now.parts = parts;
    s->now.error = larger(larger(clipped, error_if_rough(s)), error);
    return isnan(parts.end) ? UNDEFINED : GOING;
}

static error_law law(const odelet_solver *s)
{
    return (error_law){1 / (double)(s->table->nodes.count + 2), AIM};
}

static void accepted(odelet_solver *s)
{
    /* The rate grows in proportion to h. A perfect seed shows none, so the last one stands in. */
    double *const rate_per_x = &s->switching.rate_per_x;
    *rate_per_x = s->now.rate > 0 ? s->now.rate / s->now.h : *rate_per_x * FADING;
    const double limit = larger(BEST_RATE / (*rate_per_x * s->now.h), 0.5);
    odl_after_acceptance(s, law(s), limit);
    odl_update_links(s);
    odl_consider_newton(s, limit);
}

static outcome rejected(odelet_solver *s, outcome why)
{
    if (s->course.open) { /* the sweeps replaced the slope that the next seed needs */
        copy_values(s->fr.start.f, s->open_slope, s->fr.n);
    }
    if (why == DIVERGED) {
        odl_note_divergence(s);
    }
    return odl_after_rejection(s, why, law(s));
}

/* The element's end is superconvergent, so the goal decides the final error. Sweeps may grow at
 * first, like the terms of e^(h lambda), hence the grace. */
const scheme odl_fixed_point = {.seed = seed,
                                .correct = correct,
                                .judge = judge,
                                .accepted = accepted,
                                .rejected = rejected,
                                .goal = 5e-5,
                                .grace = 5,
                                .limit = 60};
