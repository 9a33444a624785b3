#include "jumps.h"

#include "course.h"
#include "locate.h"
#include "ode.h"
#include "watchdog.h"

/* The controller seldom misses a smooth solution by this many tolerances. */
#define SURPRISE TUNE(SURPRISE, 1000)
/* What crossing one jump may cost, in tolerances: small, since there may be thousands. */
#define JUMP_COST 0.01
#define SLIDES_IN_A_ROW 4

static double distance(const frame *fr, const double *a, const double *b)
{
    double largest = 0;
    for (size_t i = 0; i < fr->n; i++) {
        largest = larger(fabs(a[i] - b[i]) * fr->weight[i], largest);
    }
    return largest;
}

/* Filippov's condition: following f from beyond the jump for a tolerance or so leads back to the
 * near side. It counts only where y is that close to the jump already. */
static outcome check_for_sliding(odelet_solver *s, const seed_source *curve, const break_site *site)
{
    const frame *const fr = &s->fr;
    double *const y = probe_vector(s, PROBE_VECTORS - 2);
    double *const f = probe_vector(s, PROBE_VECTORS - 1);
    const double reach = larger(1 / distance(fr, site->f_left, site->f_right), 64 * spacing(site->x));
    const double step = s->course.direction * reach;
    if (fabs(site->x - s->x) > 1e3 * reach) {
        s->jumps.slides = 0;
        return GOING;
    }
    odl_follow_curve(s, curve, site->right, y);
    for (size_t i = 0; i < fr->n; i++) {
        y[i] += step * site->f_right[i];
    }
    if (odl_sample_point(s, on_leg(s, site->right + step), y, f) == FAILED) {
        return FAILED;
    }
    const bool back = distance(fr, f, site->f_left) < distance(fr, f, site->f_right) / 4;
    s->jumps.slides = back ? s->jumps.slides + 1 : 0;
    return s->jumps.slides >= SLIDES_IN_A_ROW ? odl_fail_for_chattering(s) : GOING;
}

/* A jump beyond the last node leaves the element's own polynomial clean, and that is far more
 * accurate than any extrapolation. */
static seed_source curve_to_search(odelet_solver *s, outcome why)
{
    const element *const e = &s->trial.e;
    const residuals parts = s->now.parts;
    return why == GOING && parts.end > SURPRISE * parts.top
               ? (seed_source){e, e->count, 0, 1 / e->map.q}
               : odl_expected_curve(s, s->now.h);
}

outcome odl_look_for_jump(odelet_solver *s, outcome why, bool *found)
{
    const double to = s->trial.e.map.to;
    const bool repeated = before(s, s->x, s->jumps.suspect_until);
    s->jumps.suspect_until = repeated ? s->jumps.suspect_until : to;
    const bool suspicious = why == GOING ? s->now.error > (repeated ? 3 : SURPRISE) : repeated;
    if (why == UNDEFINED || s->course.open || !suspicious) {
        return GOING;
    }
    const seed_source curve = curve_to_search(s, why);
    break_site site;
    if (odl_locate_break(s, &curve, s->x, to, JUMP_COST, &site) == FAILED) {
        return FAILED;
    }
    if (site.kind == BREAK_NONE || site.kind == BREAK_SINGULAR) {
        return GOING;
    }
    if (site.kind == BREAK_JUMP && check_for_sliding(s, &curve, &site) == FAILED) {
        return FAILED;
    }
    s->watch.jumps += site.kind == BREAK_JUMP;
    const double fence[] = {site.right, site.left};
    for (size_t k = 0; k < (site.left == site.right ? 1U : 2U); k++) {
        *found |= before(s, fence[k], to) && odl_add_stop(s, fence[k]);
    }
    return GOING;
}
