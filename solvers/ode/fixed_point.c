#include "fixed_point.h"

#include "element/series.h"

/* Across a kink the end gains nothing by superconvergence. */
#define ROUGH_PENALTY 10
#define FADING 0.7 /* of a rate that was not measured anew */
/* A rejection wastes many sweeps, and shorter elements have better seeds, so aim low. */
#define AIM 0.02
/* The element's end is superconvergent, so the iteration's error decides the final one. */
#define GOAL 5e-5
/* Sweeps may grow at first, like the terms of e^(h lambda). At a useful rate, far fewer than the
 * most reach rounding. */
#define GRACE 5
#define MOST_SWEEPS 60

void odl_fixed_point_start(fixed_point *fp, trajectory *path, switching *w)
{
    fp->path = path;
    fp->switching = w;
    fp->links.searches = 0;
}

void odl_fixed_point_take_over(fixed_point *fp)
{
    stepper *const st = &fp->path->st;
    fp->rate_per_x = 0;
    st->nodes = &st->table->nodes;
    st->samples_between = st->nodes->count == LANES && st->problem->max_step == 0;
}

static outcome seed(void *self)
{
    trajectory *const t = ((fixed_point *)self)->path;
    t->end_slope_is_exact = true;
    if (odl_begin_attempt(t) == FAILED ||
        (!t->slope_is_exact && odl_make_slope_exact(t) == FAILED) ||
        (rounding_is_due(t) && odl_renew_rounding(t, 0, NULL) == FAILED)) {
        return FAILED;
    }
    return odl_seed_element(t, false);
}

static double sweep(const stepper *st)
{
    return st->kernel.gauss->sweep(&st->fr, st->table, st->trial.e.map.q);
}

__attribute__((noinline)) static double weigh_and_sweep(trajectory *t)
{
    if (t->st.open) {
        odl_extrapolate_start_slope(&t->st);
    }
    weigh(t);
    return sweep(&t->st);
}

static double correct(void *self)
{
    trajectory *const t = ((fixed_point *)self)->path;
    return needs_weighing(t) ? weigh_and_sweep(t) : sweep(&t->st);
}

/* `stray` is the part of a defect between the nodes that a smooth f would not explain. */
static double error_of(const stepper *st, double end_residual, double stray)
{
    const size_t M = st->nodes->count;
    const series_tail tail =
        M == LANES ? tail_of(st->trial.sizes, LANES) : tail_of(st->trial.sizes, M);
    const double smooth = larger(end_residual, next_term(tail)) * st->table->residual_to_error;
    const double rough = ROUGH_PENALTY * larger(stray, tail.plateau) * st->table->residual_to_error;
    /* A plateau only rejects. Noise looks the same, and aiming far below that would bring a crawl.
     */
    return larger(smooth * (st->open ? OPEN_PENALTY : 1), rough > 1 ? rough : 0);
}

static residuals expand(stepper *st)
{
    return st->kernel.gauss->expand(&st->fr, st->table, st->trial.e.map.q, &st->trial.e,
                                    st->trial.sizes);
}

static outcome sample_end(stepper *st)
{
    const state *const end = &st->fr.end;
    const outcome result =
        odl_sample_point(st->f, on_leg(&st->course, st->trial.e.map.to), end->value, end->f);
    st->now.parts = expand(st);
    return result;
}

/* Seven more samples look for pulses as closely as a second element would, in the lanes that the
 * end leaves idle. */
static outcome sample_end_and_between(stepper *st, double *stray)
{
    const gauss_kernels *const kernel = st->kernel.gauss;
    const frame *const fr = &st->fr;
    const element *const e = &st->trial.e;
    st->now.parts = expand(st);
    kernel->place(&st->table->between, &e->map, st->course.lowest, st->course.highest, fr->X);
    fr->X[LANES - 1] = on_leg(&st->course, e->map.to);
    kernel->values_between(fr, st->table, e);
    const outcome result = odl_sample(st->f, LANES, fr->X, fr->Y, fr->F);
    const defects found = kernel->defects_between(fr, st->table, e);
    st->now.parts.end = found.anywhere;
    *stray = found.anywhere - found.end;
    return result;
}

static outcome judge(void *self)
{
    trajectory *const t = ((fixed_point *)self)->path;
    stepper *const st = &t->st;
    const bool is_long = st->samples_between && st->now.h > st->course.longest;
    double stray = 0;
    st->kernel.gauss->finish(&st->fr, st->table, st->trial.e.map.q);
    if (settle_signs(&t->signs, st) == FAILED ||
        (is_long ? sample_end_and_between(st, &stray) : sample_end(st)) == FAILED) {
        return FAILED;
    }
    st->now.error = larger(t->signs.moved, error_of(st, st->now.parts.end, stray));
    return isnan(st->now.parts.end)
               ? UNDEFINED
               : confirm_element(
                     t, (element_method){.stop = &odl_fixed_point.stop, .has_past = t->has_past});
}

static error_law law(const stepper *st)
{
    return (error_law){1 / (double)(st->table->nodes.count + 2), AIM};
}

static void accepted(void *self)
{
    fixed_point *const fp = self;
    stepper *const st = &fp->path->st;
    /* The rate grows in proportion to h. A perfect seed shows none, so the last one stands in. */
    fp->rate_per_x = st->now.rate > 0 ? st->now.rate / st->now.h : fp->rate_per_x * FADING;
    const double limit = larger(BEST_RATE / (fp->rate_per_x * st->now.h), 0.5);
    odl_after_acceptance(fp->path, law(st), limit);
    odl_update_links(&fp->links, &st->fr);
    st->watch.now.stiff += odl_weigh_stiffness(fp->switching, st, limit);
}

static outcome rejected(void *self, outcome why)
{
    const fixed_point *const fp = self;
    const stepper *const st = &fp->path->st;
    if (st->open) { /* the sweeps replaced the slope that the next seed needs */
        copy_values(st->fr.start.f, fp->path->open_slope, st->fr.n);
    }
    if (why == DIVERGED) {
        odl_note_divergence(fp->switching, st);
    }
    const outcome result = odl_after_rejection(fp->path, why, law(st), larger(st->now.rate, 1));
    const bool is_futile =
        why == DIVERGED && st->problem->method == ODELET_AUTO && has_evidence(fp->switching);
    return result == GOING && is_futile ? HANDED_OVER : result;
}

static outcome crawls(void *self)
{
    trajectory *const t = ((fixed_point *)self)->path;
    const stepper *const st = &t->st;
    const bool stiff =
        is_frequent(st->watch.last.stiff) && (st->watch.is_hopeless || isinf(st->course.x1));
    if (stiff && st->problem->method == ODELET_FIXED_POINT) {
        return odl_fail(st->report, ODELET_TOO_STIFF, st->x,
                        "stiffness holds the steps to %.3g; use ODELET_AUTO or ODELET_NEWTON",
                        st->control.h);
    }
    return odl_check_noise(t);
}

const scheme odl_fixed_point = {.seed = seed,
                                .correct = correct,
                                .judge = judge,
                                .accepted = accepted,
                                .rejected = rejected,
                                .crawls = crawls,
                                .stop = {.goal = GOAL, .grace = GRACE, .limit = MOST_SWEEPS}};
