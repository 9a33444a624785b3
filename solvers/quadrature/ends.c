#include "ends.h"

/* Near a singularity, elements in the logarithm may be this many times longer than plain ones. */
#define LOG_GAIN 3
/* Of the distance, between tries at a plain last element: each failure costs a new approach. */
#define RETRY_FACTOR 1e6

typedef enum { BY_NEGLECT, BY_EXTRAPOLATION, BY_AVERAGING } closure;

bool odl_approach_end(pass *p)
{
    approach *const a = &p->approach;
    if (a->now.active || p->leg.barred || !odl_begin_approach(a)) {
        return false;
    }
    odl_lookahead_start(&p->lookahead, a);
    odl_oscillation_start(&p->oscillation);
    control_start(&p->st.control, LOG_GAIN * p->st.control.h / a->now.first);
    return true;
}

void odl_leave_approach(pass *p)
{
    const double h = distance_now(&p->approach) * smaller(p->st.control.h, 1);
    control_start(&p->st.control, h);
    p->leg.longest = larger(p->leg.longest, h);
    p->approach.now.active = false;
}

void odl_approach_meets_wall(pass *p, bool overflows)
{
    if (odl_may_cut_short(&p->approach, overflows)) {
        p->approach.now.cut_short = true;
        p->approach.now.examined = false;
    } else {
        odl_leave_approach(p);
        p->leg.barred = true;
    }
}

outcome odl_fail_for_divergence(const pass *p, size_t component)
{
    const stepper *const st = &p->st;
    return odl_fail(st->report, ODELET_DIVERGENT,
                    p->approach.now.active ? st->course.to : st->course.x1,
                    "component %zu does not settle on the way there, as far as x = %.17g; check "
                    "the integrand and the limits",
                    component, st->x);
}

static limit find_limit(pass *p, size_t i, closure how)
{
    const approach *const a = &p->approach;
    if (how == BY_NEGLECT || is_negligible(a, i)) {
        return (limit){.value = integral_so_far(a, i), .error = a->each[i].remainder};
    }
    if (how == BY_AVERAGING) {
        return odl_oscillation_limit(&p->oscillation, i);
    }
    /* The limit's own error covers the rounding of the terms that it used. */
    p->books.accounts[i].noise = a->each[i].noise;
    return odl_limit_of_path(a, i);
}

/* Makes the trial element the rest of the leg: a power of the distance, or the limit. */
static outcome close_leg(pass *p, closure how)
{
    stepper *const st = &p->st;
    approach *const a = &p->approach;
    double power = 1;
    double largest = 0;
    for (size_t i = 0; i < st->fr.n; i++) {
        const limit found = find_limit(p, i, how);
        if (found.divergent) {
            return odl_fail_for_divergence(p, i);
        }
        const double rest = isfinite(found.value) ? found.value - integral_so_far(a, i) : 0;
        p->books.entries[i] = (entry){.norm = fabs(rest), .error = found.error};
        st->trial.e.slope[i] = rest / 2;
        if (fabs(rest) > largest && found.ratio > 0 && found.ratio < 1) {
            largest = fabs(rest);
            power = -log2(found.ratio);
        }
    }
    st->trial.e.count = 0;
    st->trial.e.map = (chart){.kind = is_outward(a) ? CHART_LIMIT : CHART_POWER,
                              .from = st->x,
                              .to = st->course.to,
                              .q = power,
                              .origin = a->now.origin};
    st->now.ends_leg = true;
    control_start(&st->control, 0);
    a->now.active = false;
    return odl_element_is_ready(st);
}

static outcome look_ahead(pass *p)
{
    return odl_look_ahead(&p->lookahead, &p->approach, &p->checks);
}

static outcome examine(pass *p)
{
    const approach *const a = &p->approach;
    const lookahead *const ahead = &p->lookahead;
    const double distance = distance_now(a);
    if (a->now.cut_short || !before(&p->st.course, p->st.x, approach_x(a, a->now.horizon))) {
        return close_leg(p, BY_EXTRAPOLATION);
    }
    if (odl_rest_is_negligible(a, &p->checks) && !is_beyond(a, ahead->alive_until, distance)) {
        if (look_ahead(p) == FAILED) {
            return FAILED;
        }
        if (!is_beyond(a, ahead->alive_until, distance)) {
            return close_leg(p, BY_NEGLECT);
        }
    }
    /* Where x is coarse, a plain element ends a regular leg more exactly than any limit. */
    if (a->now.is_level && !is_outward(a) && a->now.origin != 0 && distance < p->leg.retry_below) {
        odl_leave_approach(p);
        p->leg.retry_below = distance / RETRY_FACTOR;
        control_at_least(&p->st.control, distance);
        return GOING;
    }
    if (!odl_take_windows(&p->oscillation)) {
        return GOING;
    }
    if (!ahead->done && look_ahead(p) == FAILED) {
        return FAILED;
    }
    return odl_oscillation_has_settled(&p->oscillation, ahead, p->wanted)
               ? close_leg(p, BY_AVERAGING)
               : GOING;
}

static void place(pass *p)
{
    stepper *const st = &p->st;
    chart *const map = &st->trial.e.map;
    *map = odl_approach_chart(&p->approach, st->control.h, p->longest);
    st->now.h = 2 * fabs(map->q);
    for (size_t k = 0; k < st->nodes->blocks * LANES; k++) {
        st->fr.X[k] = on_leg(&st->course, odl_chart_x(map, st->nodes->t[k]));
    }
}

outcome odl_continue_approach(pass *p)
{
    approach_state *const now = &p->approach.now;
    const outcome result = now->examined ? GOING : examine(p);
    now->examined = result != FAILED;
    if (result == GOING && now->active) {
        place(p);
    }
    return result;
}
