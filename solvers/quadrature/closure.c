/* The last element of an approach, which holds what lies beyond the others. */
#include "integral.h"

/* From the path's values at distances that are powers of two. */
static limit limit_of_path(const odelet_solver *s, size_t i)
{
    const approach *const a = &s->integral->approach;
    const double first = fabs(odl_solution_element(a->path, 0).map.from - a->origin);
    const double last_level = a->outward * floor(a->outward * log2(distance_now(s)));
    const double levels = fabs(last_level - log2(first));
    const double stride = ceil(levels / (MOST_TERMS - 1));
    sequence q = {.count = (size_t)(levels / stride) + 1};
    if (q.count < FEWEST_TERMS) {
        return (limit){.value = NAN, .error = HUGE_VAL};
    }
    for (size_t m = 0; m < q.count; m++) {
        const double distance = exp2(last_level - a->outward * stride * (double)(q.count - 1 - m));
        const double x = approach_x(a, distance);
        const element e = odl_solution_element(a->path, odl_solution_find(a->path, x));
        q.sum[m] = e.start[i] + odl_element_rise(&e, i, odl_chart_t(&e.map, x));
        q.blur[m] = spacing(a->origin) / distance;
    }
    q.noise = 2 * spacing(q.sum[q.count - 1]);
    limit found = odl_find_limit(&q);
    found.ratio = pow(found.ratio, 1 / stride);
    return found;
}

outcome odl_fail_for_divergence(odelet_solver *s, size_t component)
{
    return odl_fail(s, ODELET_DIVERGENT, s->integral->approach.active ? s->course.to : s->course.x1,
                    "component %zu does not settle on the way there, as far as x = %.17g; check "
                    "the integrand and the limits",
                    component, s->x);
}

outcome odl_close_leg(odelet_solver *s, closure how)
{
    integral_state *const in = s->integral;
    approach *const a = &in->approach;
    double power = 1;
    double largest = 0;
    for (size_t i = 0; i < s->set.n; i++) {
        const double so_far = (s->fr.start.value[i] - a->each[i].y) + s->fr.start.carry[i];
        limit found = {.value = so_far, .error = a->each[i].remainder};
        if (how != BY_NEGLECT && !is_negligible(s, i)) {
            found = how == BY_AVERAGING ? odl_oscillation_limit(s, i) : limit_of_path(s, i);
            /* The limit's own error covers the rounding of the terms that it used. */
            in->accounts[i].noise = how == BY_AVERAGING ? in->accounts[i].noise : a->each[i].noise;
        }
        if (found.divergent) {
            a->examined = false;
            return odl_fail_for_divergence(s, i);
        }
        const double rest = isfinite(found.value) ? found.value - so_far : 0;
        in->entries[i] = (entry){.mass = fabs(rest), .error = found.error};
        s->trial.e.slope[i] = rest / 2;
        if (fabs(rest) > largest && found.ratio > 0 && found.ratio < 1) {
            largest = fabs(rest);
            power = -log2(found.ratio);
        }
    }
    s->trial.e.count = 0;
    s->trial.e.map = (chart){.kind = a->outward > 0 ? CHART_LIMIT : CHART_POWER,
                             .from = s->x,
                             .to = s->course.to,
                             .q = power,
                             .origin = a->origin};
    s->now.ends_leg = true;
    s->control.h = 0;
    a->active = false;
    return odl_integral_ready(s);
}
