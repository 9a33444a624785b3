#include "jumps.h"

void odl_jumps_lay_out(jump_finder *j, const stepper *st, arena *memory)
{
    j->st = st;
    odl_locator_lay_out(&j->locator, st, memory);
}

void odl_jumps_restart(jump_finder *j)
{
    j->past = (jump_memory){.suspect_until = j->st->x, .pulse_x = NAN};
}

bool odl_suspects_break(jump_finder *j, outcome why)
{
    const stepper *const st = j->st;
    jump_memory *const past = &j->past;
    const bool repeated = before(&st->course, st->x, past->suspect_until);
    const bool is_severe = why != GOING || st->now.error > OTHER_SCALE;
    past->pulse_x = !repeated && is_severe ? st->x : past->pulse_x;
    past->suspect_until = repeated ? past->suspect_until : st->trial.e.map.to;
    past->searches_here = past->searched_element == st->elements ? past->searches_here : 0;
    past->searched_element = st->elements;
    return repeated ? is_severe || st->now.error > 2 : is_severe && why == GOING;
}

/* A jump beyond the last node leaves the element's own polynomial clean, and that is far more
 * accurate than any extrapolation. */
static seed_source curve_to_search(const stepper *st, outcome why, seed_source expected)
{
    const element *const e = &st->trial.e;
    const residuals parts = st->now.parts;
    return why == GOING && parts.end > OTHER_SCALE * parts.top
               ? (seed_source){e, e->count, 0, 1 / e->map.q}
               : expected;
}

outcome odl_look_for_jump(jump_finder *j, outcome why, seed_source expected, jump_finding *found)
{
    const stepper *const st = j->st;
    jump_memory *const past = &j->past;
    const double to = st->trial.e.map.to;
    break_site *const site = &found->site;
    site->kind = BREAK_NONE;
    /* What search after search in one element has not cured is steep, and not broken. */
    if (past->searches_here > CONFIRMATIONS || (to == 0 && past->broken_at_zero)) {
        return GOING;
    }
    past->searches_here++;
    const seed_source curve = curve_to_search(st, why, expected);
    if (odl_locate_break(&j->locator, &curve, st->x, to, HARMLESS, site) == FAILED) {
        return FAILED;
    }
    /* Finding a break at 0 again would take 500 halvings each time. */
    const bool at_zero = fabs(site->x) < COARSE_ULPS * gap_at_zero(&st->course);
    past->broken_at_zero |= at_zero;
    /* Next to a singularity f jumps from each double to the next. With a stop at every one, the
     * elements would climb over a pole without noticing. */
    if (at_zero || odl_is_beside_found_stop(&st->course, site->x)) {
        site->kind = BREAK_NONE;
    }
    if (site->kind == BREAK_NONE) {
        return GOING;
    }
    past->pulse_x = NAN;
    found->is_timed = true;
    return site->kind == BREAK_UNDEFINED
               ? GOING
               : odl_is_timed(&j->locator, &curve, site, &found->is_timed);
}
