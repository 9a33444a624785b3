#include "course.h"

/* However tame f looks, it is sampled in at least this many elements, or a pulse of a few percent
 * of the range could pass unseen. */
#define FEWEST_ELEMENTS 8
/* An element is stretched by this much rather than leave a sliver. */
#define STRETCH 1.05
/* Elements of more than this many spacings of x end on a double; shorter ones carry a low part. */
#define SNAP_SPACINGS 64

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
    const bool one_sided = s->integral || c->to != c->x1 || is_users_stop(&s->set, c->to);
    double last = one_sided ? just_inside(c->to, c->from) : c->to;
    if (before(s, last, first)) { /* no double lies between the two ends */
        first = last = c->to == c->x1 ? last : first;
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

void odl_begin_leg(odelet_solver *s)
{
    course *const c = &s->course;
    bool one_sided = s->integral || is_users_stop(&s->set, s->x);
    while (c->found_count > 0 && !before(s, s->x, c->found[c->found_count - 1])) {
        c->found_count--;
        one_sided = true;
    }
    c->longest = longest_step(s);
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

bool odl_keep_off_end(odelet_solver *s)
{
    course *const c = &s->course;
    double *const last = c->direction > 0 ? &c->highest : &c->lowest;
    const bool touched = *last == c->to && c->lowest < c->highest;
    *last = touched ? just_inside(c->to, c->from) : *last;
    return touched;
}

void odl_place_element(odelet_solver *s)
{
    const course *const c = &s->course;
    const double longest = s->course.longest;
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
