/* The paper's element, solved by fixed-point sweeps (eq. 17). */
#include "course.h"
#include "ode.h"
#include "switching.h"

/* The residual at the end misses terms of one parity. They are one degree above the last term of
 * the series, and at least this share of it. */
#define OTHER_PARITY TUNE(PARITY, 0.05)
/* Sweeps cost least per unit of x at about this contraction. */
#define BEST_RATE TUNE(RATE, 0.25)
#define FADING 0.7

static outcome seed(odelet_solver *s)
{
    return odl_seed_element(s, false);
}

/* Eq. 12 is eq. 5 with the start's slope extrapolated from the nodes. */
static void open_start(const frame *fr, const gauss_table *table)
{
    for (size_t i = 0; i < fr->n; i++) {
        double slope = 0;
        for (size_t k = 0; k < table->nodes.count; k++) {
            slope += table->to_start[k] * fr->F[node_index(fr->n, i, k)];
        }
        fr->start.f[i] = isfinite(slope) ? slope : 0;
    }
}

static outcome correct(odelet_solver *s, double *change)
{
    if (s->course.open) {
        open_start(&s->fr, s->table);
    }
    keep_weights_fresh(s);
    *change = s->set.kernel.gauss->sweep(&s->fr, s->table, s->trial.e.map.q);
    return GOING;
}

static outcome judge(odelet_solver *s)
{
    const gauss_kernels *const kernel = s->set.kernel.gauss;
    frame *const fr = &s->fr;
    const chart *const map = &s->trial.e.map;

    kernel->finish(fr, s->table, map->q);
    const double clipped = s->set.non_negative ? odl_clip_end(s) : 0;
    if (odl_sample_point(s, on_leg(s, map->to), fr->end.value, fr->end.f) == FAILED) {
        return FAILED;
    }
    const residuals parts = kernel->expand(fr, s->table, map->q, &s->trial.e, s->trial.sizes);
    const double residual = larger(parts.end, OTHER_PARITY * parts.top);
    s->now.parts = parts;
    s->now.error = larger(clipped, residual * s->table->residual_to_error * TUNE(ESCALE, 2) *
                                       (s->course.open ? OPEN_PENALTY : 1));
    return isnan(parts.end) ? UNDEFINED : GOING;
}

static error_law law(const odelet_solver *s)
{
    return (error_law){1 / (double)(s->table->nodes.count + 2), TUNE(AIM, 0.07)};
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
    if (s->course.open) {
        zero_values(s->fr.start.f, s->fr.n);
    }
    if (why == DIVERGED) {
        odl_note_divergence(s);
    }
    return odl_after_rejection(s, why, law(s));
}

const scheme odl_fixed_point = {seed,         correct,    judge,      accepted, rejected,
                                .goal = 3e-5, .grace = 5, .limit = 60};
