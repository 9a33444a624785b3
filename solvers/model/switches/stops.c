/* Every change of a switch is a stop, with one exception. A train of changes that would never end,
 * as that of abs(sin(x)) on an infinite range, is left to the solver's own sampling if its pieces
 * are alike in width, because then none can hide between the nodes. So is mere rounding. */
#include "stops.h"

#define FARTHEST 1e100 /* of the search on an infinite range; cubes do not overflow there */
#define ENDLESS 1e8    /* stops: minutes of work */
enum {
    TRAIN = 8,           /* changes, by which a train is judged */
    TRAINS_TRUSTED = 32, /* before the next is judged */
    EVENNESS = 16        /* the mean piece over the narrowest, at most */
};

void odl_stops_lay_out(stop_finder *f, const switch_set *switches, evaluator *e, arena *memory)
{
    *f = (stop_finder){.switches = switches, .e = e};
    f->each = arena_take(memory, switches->in_x.count, sizeof *f->each);
    f->bounds =
        arena_take(memory, switches->in_x.count > 0 ? e->order.capacity : 0, sizeof *f->bounds);
}

/* An infinite end is searched only as far as the integrand is anything but 0. */
static double reach(const stop_finder *f, double end, node_id integrand)
{
    if (isfinite(end)) {
        return end;
    }
    const double farthest = copysign(FARTHEST, end);
    double x = copysign(1, end);
    while (integrand != NO_NODE && fabs(x) < FARTHEST) {
        const interval rest = odl_enclose(f->e, f->bounds, integrand, x, farthest);
        if (rest.low == 0 && rest.high == 0) {
            return x;
        }
        x *= fabs(x) < ENDLESS ? 2 : ENDLESS;
    }
    return farthest;
}

void odl_stops_begin(stop_finder *f, double x0, double x1, node_id integrand)
{
    f->x0 = x0;
    f->is_integral = integrand != NO_NODE;
    f->end = NAN;
    if (f->switches->in_x.count > 0) {
        f->lowest = reach(f, smaller(x0, x1), integrand);
        f->highest = reach(f, larger(x0, x1), integrand);
    }
}

static bool is_before(const stop_finder *f, double a, double b)
{
    return f->direction > 0 ? a < b : a > b;
}

static double change_from(const stop_finder *f, const x_switch *s, double x, double gap)
{
    const double from = clamp(x, f->lowest, f->highest);
    const double to = clamp(f->end, f->lowest, f->highest);
    return f->lowest < f->highest && is_before(f, from, to)
               ? odl_first_change(s, f->e, f->bounds, from, from + f->direction * 1.5 * gap, to)
               : (double)NAN;
}

static bool is_unbounded(const stop_finder *f)
{
    return f->lowest == -FARTHEST || f->highest == FARTHEST;
}

typedef struct {
    double length; /* infinite if there are fewer than TRAIN changes */
    bool is_left_alone;
} train;

static train judge_train(const stop_finder *f, const x_switch *s, double first)
{
    double last = first;
    double narrowest = HUGE_VAL;
    bool is_noise = true;
    for (size_t i = 0; i < TRAIN; i++) {
        const double next = change_from(f, s, next_toward(last, f->end), fabs(last - first));
        if (isnan(next)) {
            return (train){HUGE_VAL, false};
        }
        narrowest = smaller(narrowest, fabs(next - last));
        is_noise = is_noise && odl_is_flicker(s, f->e, f->bounds, last, next);
        last = next;
    }
    const double length = fabs(last - first);
    /* An ODE without an end stops at an event, and the way so far is the only guess at when. */
    const double range =
        is_unbounded(f) && !f->is_integral ? fabs(first - f->x0) : f->highest - f->lowest;
    const bool is_even = EVENNESS * TRAIN * narrowest >= length;
    return (train){length, is_noise || (is_even && TRAIN * range > ENDLESS * length)};
}

/* How far from x to look again at a train that is left alone. It grows with the distance from the
 * start, or shrinks toward 0 from an infinite one, so that there are few such looks. */
static double stride(const stop_finder *f, double x)
{
    if (!is_unbounded(f)) {
        return larger(fabs(x - (isfinite(f->x0) ? f->x0 : 0)),
                      f->highest / ENDLESS - f->lowest / ENDLESS);
    }
    const double origin = isfinite(f->x0) ? f->x0 : 0;
    return fabs(x - origin) * (is_before(f, x, origin) ? 1 - 1.0 / EVENNESS : EVENNESS - 1);
}

static double next_of_switch(const stop_finder *f, const x_switch *s, switch_state *state, double x)
{
    double next = change_from(f, s, x, state->gap);
    while (!isnan(next) && !is_before(f, next, state->vetted)) {
        const train ahead = judge_train(f, s, next);
        if (!ahead.is_left_alone) {
            state->vetted = next + f->direction * TRAINS_TRUSTED * ahead.length;
            break;
        }
        state->vetted = next + f->direction * (ahead.length + stride(f, next));
        next = change_from(f, s, state->vetted, ahead.length);
    }
    return next;
}

double odl_next_switch(stop_finder *f, double x, double end)
{
    const bool is_known = end == f->end && (end < x ? -1 : 1) == f->direction;
    f->end = end;
    f->direction = end < x ? -1 : 1;
    double first = NAN;
    for (size_t k = 0; k < f->switches->in_x.count; k++) {
        switch_state *const state = &f->each[k];
        const bool starts_again = !is_known || is_before(f, x, state->from);
        if (starts_again || is_before(f, state->next, x)) {
            state->vetted = starts_again ? x : state->vetted;
            state->gap = starts_again ? 0 : larger(fabs(x - state->from), state->gap / 2);
            state->from = x;
            state->next = next_of_switch(f, &f->switches->in_x.items[k], state, x);
        }
        first = isnan(first) || is_before(f, state->next, first) ? state->next : first;
    }
    return first;
}
