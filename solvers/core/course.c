#include "course.h"

/* An element is stretched by this much rather than leave a sliver. */
#define STRETCH 1.05
/* Stops nearer than this share of the longest element bracket one break. */
#define CLOSEST_BREAKS 1e-6

void odl_course_start(course *c, double x0, double x1, double first_step)
{
    c->x0 = x0;
    c->x1 = x1;
    c->direction = x1 < x0 ? -1 : 1;
    c->first_step = first_step;
    c->searches = true;
    c->announced = NAN;
}

void odl_course_restart(course *c, double x)
{
    c->fresh = true;
    c->found_count = 0;
    c->breaks = (break_spacing){.last_x = x, .last_gap = HUGE_VAL};
}

/* How many of the user's stops are below x, or at most x. */
static size_t stops_below(const problem *p, double x, bool or_equal)
{
    size_t first = 0;
    size_t beyond = p->stop_count;
    while (first < beyond) {
        const size_t middle = first + (beyond - first) / 2;
        if (p->stops[middle] < x || (or_equal && p->stops[middle] == x)) {
            first = middle + 1;
        } else {
            beyond = middle;
        }
    }
    return first;
}

static bool is_users_stop(const course *c, double x)
{
    return stops_below(c->problem, x, true) > stops_below(c->problem, x, false);
}

static bool is_given_stop(const course *c, double x)
{
    return x == c->announced || is_users_stop(c, x);
}

static double next_stop(const course *c, double x)
{
    const problem *const p = c->problem;
    const bool forward = c->direction > 0;
    const size_t below = stops_below(p, x, forward);
    double stop = before(c, x, c->announced) ? c->announced : c->x1;
    if (forward ? below < p->stop_count : below > 0) {
        const double users = p->stops[forward ? below : below - 1];
        stop = before(c, users, stop) ? users : stop;
    }
    if (c->found_count > 0 && before(c, c->found[c->found_count - 1].x, stop)) {
        stop = c->found[c->found_count - 1].x;
    }
    return stop;
}

/* The closest point to `end` on the side of `other`. */
static double just_inside(double end, double other)
{
    const double moved =
        end + copysign(NEAREST_TO_ZERO * smaller(fabs(other - end), 1), other - end);
    return moved != end ? moved : next_toward(end, other);
}

/* Asks the model for its next stop beyond x. Returns whether x is one itself. */
static bool pass_announced_stop(course *c, double x)
{
    const rhs *const f = c->f;
    if (!f->system->next_stop) {
        return false;
    }
    const double beyond = just_inside(x, c->x1);
    if (c->announced != x) {
        c->announced = f->system->next_stop(f->context, x, c->x1);
    }
    const bool is_here = !isnan(c->announced) && before(c, c->announced, beyond);
    if (is_here) {
        c->announced = f->system->next_stop(f->context, beyond, c->x1);
    }
    return is_here;
}

static void set_leg_end(course *c, double x, double first)
{
    c->to = next_stop(c, x);
    const bool forbidden = is_given_stop(c, c->to);
    const bool one_sided = c->problem->y_independent || c->to != c->x1 || forbidden;
    double last = one_sided ? just_inside(c->to, c->from) : c->to;
    if (before(c, last, first)) { /* no double lies between the two ends */
        first = last = c->to == c->x1 || forbidden ? last : first;
    }
    c->lowest = larger(smaller(first, last), -DBL_MAX);
    c->highest = smaller(larger(first, last), DBL_MAX);
}

static double longest_step(const course *c, double x)
{
    const double users = c->problem->max_step;
    const double share =
        fabs(c->x1 / c->problem->fewest_elements - c->x0 / c->problem->fewest_elements);
    const double least = larger(c->first_step, COARSE_ULPS * spacing(x));
    return users > 0 ? users : isnan(share) || !c->searches ? HUGE_VAL : larger(share, least);
}

/* Elements to a period, by what is known of a pulse: it is steep, y sets it off, its edges are
 * timed, or x drives it and its width is unknown. */
typedef enum {
    SMOOTH = FEWEST_ELEMENTS / 4,
    IN_Y = FEWEST_ELEMENTS / 2,
    TIMED = FEWEST_ELEMENTS,
    FORCED = 4 * FEWEST_ELEMENTS
} break_type;

static void pass_break(course *c, double x, break_type type)
{
    const break_spacing old = c->breaks;
    const double gap = fabs(x - old.last_x);
    const double least = CLOSEST_BREAKS * (isfinite(c->longest) ? c->longest
                                           : isfinite(c->x0)    ? fabs(x - c->x0)
                                                                : fabs(x));
    if ((unsigned)type < old.elements) { /* the stricter train goes on */
        return;
    }
    c->breaks.last_x = x;
    if (gap > least && isfinite(gap)) {
        const double period = type != SMOOTH           ? larger(gap, old.period / 2)
                              : isfinite(old.last_gap) ? gap
                                                       : 0;
        c->breaks =
            (break_spacing){x, gap, type == TIMED ? smaller(gap, old.last_gap) : 0, period, type};
    }
}

void odl_note_pulse(course *c, double x, bool is_forced)
{
    pass_break(c, x, is_forced ? FORCED : SMOOTH);
}

/* The nodes stay closer than the last pulse was wide, unless that takes more of them for one
 * period, or for the quiet stretch since, than its type calls for. */
static double longest_after_breaks(const break_spacing *r, double x, size_t nodes)
{
    const double period = larger(r->period, fabs(x - r->last_x));
    const double longest = larger(2 * r->width, period / r->elements);
    return r->width > 0 ? longest * (double)nodes / LANES : longest;
}

bool odl_begin_leg(course *c, double x)
{
    c->from_given_stop = pass_announced_stop(c, x) || is_users_stop(c, x);
    bool one_sided = c->from_given_stop || c->problem->y_independent;
    bool is_in_y = false;
    c->longest = longest_step(c, x);
    while (c->found_count > 0 && !before(c, x, c->found[c->found_count - 1].x)) {
        one_sided = true;
        is_in_y = !c->found[--c->found_count].is_timed;
        pass_break(c, x, is_in_y ? IN_Y : TIMED);
    }
    c->from = x;
    c->fresh = false;
    c->after_stop = one_sided;
    set_leg_end(c, x, one_sided ? just_inside(x, next_stop(c, x)) : x);
    return is_in_y;
}

bool odl_add_stop(course *c, double here, double x, bool is_timed)
{
    const bool splits_here = x == here && !c->fresh && !(x == c->from && c->after_stop);
    if (!(splits_here || before(c, here, x)) || !before(c, x, c->x1)) {
        return false;
    }
    c->fresh |= splits_here;
    if (c->found_count == MOST_FOUND_STOPS) { /* the farthest can be found again */
        memmove(c->found, c->found + 1, --c->found_count * sizeof *c->found);
    }
    size_t place = c->found_count++;
    for (; place > 0 && before(c, c->found[place - 1].x, x); place--) {
        c->found[place] = c->found[place - 1];
    }
    c->found[place] = (found_stop){x, is_timed};
    if (!c->fresh) {
        set_leg_end(c, here, c->direction > 0 ? c->lowest : c->highest);
    }
    return true;
}

bool odl_is_beside_found_stop(const course *c, double x)
{
    return (c->found_count > 0 && is_coarse(c->found[c->found_count - 1].x - x, x)) ||
           (c->after_stop && is_coarse(c->from - x, x) && !c->from_given_stop);
}

bool odl_keep_off_end(course *c, double here)
{
    const double last = just_inside(c->to, here);
    if (on_leg(c, c->to) != c->to || is_given_stop(c, last)) {
        return false;
    }
    const double first = on_leg(c, c->from) == c->to ? last : on_leg(c, c->from);
    c->lowest = smaller(first, last);
    c->highest = larger(first, last);
    return true;
}

span odl_span(const course *c, double x, double low, double h, size_t nodes, bool between)
{
    const double longest = c->breaks.period > 0
                               ? smaller(longest_after_breaks(&c->breaks, x, nodes), c->longest)
                           : between ? 2 * c->longest
                                     : c->longest;
    const double remaining = fabs((c->to - x) - low);
    h = smaller(h, longest);
    if (remaining <= smaller(STRETCH * h, longest + rounding_of(remaining + fabs(x)))) {
        return (span){.h = remaining, .to = c->to, .ends_leg = true};
    }
    h = smaller(h, remaining / 2);
    const double ahead = low + c->direction * h;
    const double to = x + ahead;
    /* The element ends on a double if it can, and else carries a low part. */
    return is_coarse(h, x) ? (span){.h = h, .to = to, .low = ahead - (to - x)}
                           : (span){.h = fabs((to - x) - low), .to = to};
}
