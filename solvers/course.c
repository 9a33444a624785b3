#include "course.h"

/* However tame f looks, it is sampled in at least this many elements, or a pulse of a few percent
 * of the range could pass unseen. */
#define FEWEST_ELEMENTS 8
/* An element is stretched by this much rather than leave a sliver. */
#define STRETCH 1.05
/* Elements of more than this many spacings of x end on a double; shorter ones carry a low part. */
#define SNAP_SPACINGS 64
/* Stops nearer than this share of the longest element are two fences around one break. */
#define CLOSEST_BREAKS 1e-6

/* How many of the user's stops are below x, or at most x. */
static size_t stops_below(const settings *set, double x, bool or_equal)
{
    size_t first = 0;
    size_t beyond = set->stop_count;
    while (first < beyond) {
        const size_t middle = first + (beyond - first) / 2;
        if (set->stops[middle] < x || (or_equal && set->stops[middle] == x)) {
            first = middle + 1;
        } else {
            beyond = middle;
        }
    }
    return first;
}

static bool is_users_stop(const settings *set, double x)
{
    return stops_below(set, x, true) > stops_below(set, x, false);
}

static double next_stop(const odelet_solver *s)
{
    const course *const c = &s->course;
    const bool forward = c->direction > 0;
    const size_t below = stops_below(&s->set, s->x, forward);
    double stop = c->x1;
    if (forward ? below < s->set.stop_count : below > 0) {
        const double users = s->set.stops[forward ? below : below - 1];
        stop = before(s, users, stop) ? users : stop;
    }
    if (c->found_count > 0 && before(s, c->found[c->found_count - 1], stop)) {
        stop = c->found[c->found_count - 1];
    }
    return stop;
}

/* The closest point to `end` on the side of `other`. */
static double just_inside(double end, double other)
{
    const double moved =
        end + copysign(NEAREST_TO_ZERO * smaller(fabs(other - end), 1), other - end);
    return moved != end ? moved : nextafter(end, other);
}

static void set_leg_end(odelet_solver *s, double first)
{
    course *const c = &s->course;
    c->to = next_stop(s);
    const bool forbidden = is_users_stop(&s->set, c->to);
    const bool one_sided = s->integral || c->to != c->x1 || forbidden;
    double last = one_sided ? just_inside(c->to, c->from) : c->to;
    if (before(s, last, first)) { /* no double lies between the two ends */
        first = last = c->to == c->x1 || forbidden ? last : first;
    }
    c->lowest = larger(smaller(first, last), -DBL_MAX);
    c->highest = smaller(larger(first, last), DBL_MAX);
}

static double longest_step(const odelet_solver *s)
{
    const course *const c = &s->course;
    const double share = fabs(c->x1 / FEWEST_ELEMENTS - c->x0 / FEWEST_ELEMENTS);
    const double least = larger(s->set.first_step, SNAP_SPACINGS * spacing(s->x));
    return s->set.max_step > 0 ? s->set.max_step : isnan(share) ? HUGE_VAL : larger(share, least);
}

static void pass_break(odelet_solver *s)
{
    course *const c = &s->course;
    const rhythm old = c->breaks;
    const double gap = fabs(s->x - old.last_x);
    const double least = CLOSEST_BREAKS * (isfinite(c->longest) ? c->longest : fabs(s->x));
    c->breaks.last_x = s->x;
    if (gap > least && isfinite(gap)) {
        c->breaks = (rhythm){s->x, gap, smaller(gap, old.last_gap), larger(gap, old.wide / 2)};
    }
}

/* Breaks come in trains. After one, the nodes stay closer than the last pulse was wide, unless that
 * takes more of them for one period, or for the quiet stretch since, than a whole range gets. */
static double longest_after_breaks(const odelet_solver *s)
{
    const rhythm *const r = &s->course.breaks;
    const double period = larger(r->wide, fabs(s->x - r->last_x));
    return larger(2 * r->narrow, period / FEWEST_ELEMENTS) * (double)s->nodes->count / LANES;
}

void odl_begin_leg(odelet_solver *s)
{
    course *const c = &s->course;
    bool one_sided = s->integral || is_users_stop(&s->set, s->x);
    c->longest = longest_step(s);
    while (c->found_count > 0 && !before(s, s->x, c->found[c->found_count - 1])) {
        c->found_count--;
        one_sided = true;
        pass_break(s);
    }
    c->from = s->x;
    c->fresh = false;
    c->after_stop = one_sided;
    set_leg_end(s, one_sided ? just_inside(s->x, next_stop(s)) : s->x);
}

bool odl_add_stop(odelet_solver *s, double x)
{
    course *const c = &s->course;
    const bool here = x == s->x && !c->fresh && !(x == c->from && c->after_stop);
    if (!(here || before(s, s->x, x)) || !before(s, x, c->x1)) {
        return false;
    }
    c->fresh |= here;
    if (c->found_count == MOST_FOUND_STOPS) { /* the farthest can be found again */
        copy_values(c->found, c->found + 1, --c->found_count);
    }
    size_t place = c->found_count++;
    for (; place > 0 && before(s, c->found[place - 1], x); place--) {
        c->found[place] = c->found[place - 1];
    }
    c->found[place] = x;
    if (!c->fresh) {
        set_leg_end(s, c->direction > 0 ? c->lowest : c->highest);
    }
    return true;
}

bool odl_is_beside_found_stop(const odelet_solver *s, double x)
{
    const course *const c = &s->course;
    const double reach = STAIRS_IN_SIGHT * spacing(x);
    return (c->found_count > 0 && fabs(c->found[c->found_count - 1] - x) < reach) ||
           (c->after_stop && fabs(c->from - x) < reach && !is_users_stop(&s->set, c->from));
}

bool odl_keep_off_end(odelet_solver *s)
{
    course *const c = &s->course;
    const double last = just_inside(c->to, c->from);
    if (on_leg(s, c->to) != c->to || is_users_stop(&s->set, last)) {
        return false;
    }
    const double first = on_leg(s, c->from) == c->to ? last : on_leg(s, c->from);
    c->lowest = smaller(first, last);
    c->highest = larger(first, last);
    return true;
}

void odl_place_element(odelet_solver *s)
{
    const course *const c = &s->course;
    const double longest =
        c->breaks.wide > 0 ? smaller(longest_after_breaks(s), c->longest) : c->longest;
    const double remaining = fabs((c->to - s->x) - s->low);
    double h = smaller(s->control.h, longest);
    double to = c->to;

    s->now.ends_leg =
        remaining <= smaller(STRETCH * h, longest + 16 * spacing(remaining + fabs(s->x)));
    if (s->now.ends_leg) {
        h = remaining;
    } else {
        h = smaller(h, remaining / 2);
        const double ahead = s->low + c->direction * h;
        to = s->x + ahead;
        if (h > SNAP_SPACINGS * spacing(s->x)) {
            h = fabs((to - s->x) - s->low);
        } else {
            s->now.end_low = ahead - (to - s->x);
        }
    }
    s->now.h = h;
    s->trial.e.map = (chart){
        .kind = CHART_LINEAR, .from = s->x, .to = to, .low = s->low, .q = c->direction * h / 2};
    s->set.kernel.gauss->place(s->nodes, &s->trial.e.map, c->lowest, c->highest, s->fr.X);
}
