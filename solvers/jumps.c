#include "jumps.h"

#include "course.h"
#include "diagnosis.h"
#include "locate.h"
#include "ode.h"
#include "sample.h"

/* The controller seldom misses a smooth solution by this many tolerances. */
#define SURPRISE 1000
/* What crossing one jump may cost, in tolerances: small, since there may be thousands. */
#define JUMP_COST 0.01
/* Tries at one element, and pushes back, before the cause counts as certain. */
#define MOST_FENCES 4
#define SLIDES_IN_A_ROW 4
/* The way back from a jump may be this much slower than the way across. */
#define RETURN_REACH 64

/* Filippov's condition: f jumps just ahead, and following it from beyond the jump leads back to the
 * near side, where going straight on does not. */
static outcome pushes_back(odelet_solver *s, double reach, bool *back)
{
    const frame *const fr = &s->fr;
    double *const y = probe_vector(s, 0);
    double *const y_straight = probe_vector(s, 1);
    double *const beyond = probe_vector(s, 2);
    double *const turned = probe_vector(s, 3);
    double *const straight = probe_vector(s, 4);
    double x = s->x;
    copy_values(y, fr->start.value, fr->n);
    if (odl_glide(s, reach, fr->start.f, &x, y, beyond) == FAILED) {
        return FAILED;
    }
    const double jump = odl_weighted_distance(fr, fr->start.f, beyond);
    if (!(jump * reach > 1e-9) || first_not_finite(beyond, fr->n) < fr->n) {
        return GOING;
    }
    const double return_reach = RETURN_REACH * smaller(reach, 2 / jump);
    double x_straight = x;
    copy_values(y_straight, y, fr->n);
    if (odl_glide(s, return_reach, beyond, &x, y, turned) == FAILED ||
        odl_glide(s, larger(return_reach, reach), fr->start.f, &x_straight, y_straight, straight) ==
            FAILED) {
        return FAILED;
    }
    *back = odl_weighted_distance(fr, turned, fr->start.f) < jump / 8 &&
            odl_weighted_distance(fr, straight, beyond) < jump / 8;
    if (!*back) {
        return GOING;
    }
    /* The far side of a narrow pulse in x looks the same, but is there whichever way y goes. */
    for (size_t i = 0; i < fr->n; i++) {
        y[i] += s->course.direction * return_reach * (fr->start.f[i] - beyond[i]);
    }
    const outcome result = odl_sample_point(s, on_leg(s, x), y, straight);
    *back = odl_weighted_distance(fr, straight, turned) > jump / 2;
    return result;
}

/* Only where elements move y by a few tolerances at most, as they do when it is trapped. */
static outcome check_for_sliding(odelet_solver *s)
{
    const double speed = odl_weighted_distance(&s->fr, s->fr.start.f, NULL);
    const double reach = smaller(4 * s->now.h, 4 / speed);
    bool back = false;
    if (s->now.h * speed < 100 && pushes_back(s, reach, &back) == FAILED) {
        return FAILED;
    }
    if (back) {
        const bool in_a_row = fabs(s->x - s->jumps.slide_x) * speed < 1e3;
        s->jumps.slides = in_a_row ? s->jumps.slides + 1 : 1;
        s->jumps.slide_x = s->x;
    }
    return back && s->jumps.slides >= SLIDES_IN_A_ROW ? odl_fail_for_chattering(s) : GOING;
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

/* Whether smoothness fails to explain this rejection, given those before it. */
static bool is_suspicious(odelet_solver *s, outcome why)
{
    jump_memory *const past = &s->jumps;
    const bool repeated = before(s, s->x, past->suspect_until);
    const bool surprising = why != GOING || s->now.error > SURPRISE;
    if (!repeated && surprising) {
        past->gap = fabs(s->x - past->surprise_x);
        past->surprise_x = s->x;
        past->surprises += past->surprises < 2;
    }
    past->suspect_until = repeated ? past->suspect_until : s->trial.e.map.to;
    past->fences_here = past->fence_element == s->counts[ODELET_ELEMENTS] ? past->fences_here : 0;
    past->fence_element = s->counts[ODELET_ELEMENTS];
    return repeated ? surprising || s->now.error > 3 : surprising && why == GOING;
}

outcome odl_look_for_jump(odelet_solver *s, outcome why, bool *found)
{
    const double to = s->trial.e.map.to;
    const bool suspicious = is_suspicious(s, why);
    if (why == UNDEFINED || s->course.open) {
        return GOING;
    }
    if (check_for_sliding(s) == FAILED) {
        return FAILED;
    }
    /* A fence that did not help was around something steep, not broken. */
    if (!suspicious || s->jumps.fences_here >= MOST_FENCES ||
        (to == 0 && s->jumps.broken_at_zero)) {
        return GOING;
    }
    const seed_source curve = curve_to_search(s, why);
    break_site site;
    if (odl_locate_break(s, &curve, s->x, to, JUMP_COST, &site) == FAILED) {
        return FAILED;
    }
    if (fabs(site.x) < STAIRS_IN_SIGHT * gap_at_zero(s)) {
        s->jumps.broken_at_zero = true; /* finding that again would take 500 halvings each time */
        return GOING;
    }
    /* Beside a break, x's rounding makes stairs. Fences around each would hide their height. */
    if (site.kind == BREAK_NONE || odl_is_beside_found_stop(s, site.x)) {
        return GOING;
    }
    s->jumps.fences_here++;
    s->watch.jumps += site.kind == BREAK_JUMP;
    const double fence[] = {site.right, site.left};
    for (size_t k = 0; k < (site.left == site.right ? 1U : 2U); k++) {
        *found |= before(s, fence[k], to) && odl_add_stop(s, fence[k]);
    }
    return GOING;
}
