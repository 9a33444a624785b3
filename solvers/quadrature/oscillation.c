#include "oscillation.h"

#include "core/budget.h"

/* A window with fewer elements holds too few periods to average. */
enum { BUSY_ELEMENTS = 6 };
/* Evaluations after which an approach must say what it has. */
#define MOST_EFFORT 80000
/* Times the distance: about as far as that effort goes. */
#define WORTH_FOLLOWING 256
/* Of the tolerance, for the limit; the rest is for the elements and the other end. Also of the
 * spread, which may seem to be heading for this share of itself. */
#define MINOR_SHARE 0.25
/* Of the spread over a level. Any slower is within the wobble of the windows. */
#define SLOWEST_FALL 0.97

#define LENGTH(array) (sizeof(array) / sizeof(array)[0])

void odl_oscillation_lay_out(oscillation *o, const approach *a, arena *memory)
{
    o->approach = a;
    o->each = arena_take(memory, a->st->fr.n, sizeof *o->each);
}

void odl_oscillation_start(oscillation *o)
{
    const approach *const a = o->approach;
    o->next_window = is_outward(a) ? 2 * a->now.first : a->now.first / 2;
    o->windows = o->window_elements = 0;
    o->first_work = work_done(a->st->f);
    memset(o->each, 0, a->st->fr.n * sizeof *o->each);
}

/* (1 - u^2)^12 suppresses k periods by about k^-13. */
static double window_weight(double distance, double nearest)
{
    const double u = 2 * (distance / nearest - 1) - 1;
    const double squared = (1 - u * u) * (1 - u * u);
    const double fourth = squared * squared;
    return fourth * fourth * fourth;
}

static void push(double *history, size_t length, double value)
{
    copy_values(history, history + 1, length - 1);
    history[length - 1] = value;
}

/* Adds the mean and spread of one component between `nearest` and twice that distance. */
static void average(oscillation *o, size_t i, double nearest, size_t first, size_t last)
{
    const approach *const a = o->approach;
    const gauss_table *const rule = odl_gauss_table(2 * LANES);
    const size_t middle = odl_solution_find(a->path, approach_x(a, nearest + nearest / 2));
    const double base = odl_solution_element(a->path, middle).start[i];
    double moments[3] = {0};
    for (size_t index = first; index <= last; index++) {
        const element e = odl_solution_element(a->path, index);
        const double from = clamp(fabs(e.map.from - a->now.origin), nearest, 2 * nearest);
        const double half =
            (clamp(fabs(e.map.to - a->now.origin), nearest, 2 * nearest) - from) / 2;
        for (size_t k = 0; k < rule->nodes.count; k++) {
            const double distance = from + half * rule->nodes.t[k];
            const double t = odl_chart_t(&e.map, approach_x(a, distance));
            const double y = (e.start[i] - base) + odl_element_rise(&e, i, t);
            const double weight =
                rule->weight[k] * fabs(half / nearest) * window_weight(distance, nearest);
            moments[0] += weight;
            moments[1] += weight * y;
            moments[2] += weight * y * y;
        }
    }
    const double mean = moments[1] / moments[0];
    window_history *const each = &o->each[i];
    push(each->means, LENGTH(each->means), base + mean);
    push(each->spreads, LENGTH(each->spreads),
         sqrt(larger(moments[2] / moments[0] - mean * mean, 0)));
}

/* Steep growth needs many elements too, but there the lowest terms keep their signs. */
static bool wavers(const approach *a, size_t first, size_t last)
{
    const odelet_solution *const path = a->path;
    const element start = odl_solution_element(path, first);
    for (size_t index = first + 1; index <= last; index++) {
        const element e = odl_solution_element(path, index);
        for (size_t i = 0; i < a->st->fr.n; i++) {
            const double *const B = e.B + i * e.stride;
            const double *const B_start = start.B + i * start.stride;
            if ((B[0] < 0) != (B_start[0] < 0) || (B[1] < 0) != (B_start[1] < 0)) {
                return true;
            }
        }
    }
    return false;
}

/* Takes the window that ends at next_window, if it continues a run of ever busier ones. */
static void take_window(oscillation *o)
{
    const approach *const a = o->approach;
    const double began = is_outward(a) ? o->next_window / 2 : o->next_window * 2;
    const size_t first = odl_solution_find(a->path, approach_x(a, began));
    const size_t last = odl_solution_find(a->path, approach_x(a, o->next_window));
    const size_t elements = last - first + 1;
    const bool busy =
        elements >= BUSY_ELEMENTS && elements + 1 >= o->window_elements && wavers(a, first, last);
    o->window_elements = elements;
    o->windows = busy ? o->windows + 1 : 0;
    for (size_t i = 0; busy && i < a->st->fr.n; i++) {
        average(o, i, smaller(began, o->next_window), first, last);
    }
    o->next_window *= exp2(a->now.outward / 2); /* two windows to a level */
}

/* The spread must fall, and not toward a constant, as Aitken's rule tells from three levels. */
static bool dies_away(const window_history *each)
{
    const double *const spread = each->spreads;
    const double earlier = spread[0] - spread[2];
    const double later = spread[2] - spread[4];
    return spread[4] == 0 || (spread[4] < SLOWEST_FALL * spread[2] &&
                              (later >= earlier || spread[4] - later * later / (earlier - later) <
                                                       MINOR_SHARE * spread[4]));
}

limit odl_oscillation_limit(const oscillation *o, size_t i)
{
    const approach *const a = o->approach;
    const window_history *const each = &o->each[i];
    sequence q = {.count = fewer(o->windows, LENGTH(each->means))};
    copy_values(q.sum, each->means + LENGTH(each->means) - q.count, q.count);
    q.noise = NEGLIGIBLE * tolerance_so_far(a->books, i) + rounding_of(q.sum[q.count - 1]);
    limit found = odl_find_limit(&q);
    found.ratio *= found.ratio;
    found.divergent |=
        !dies_away(each) && each->spreads[4] > smaller(q.noise, 2 * each->spreads[2]);
    return found;
}

/* Whether something lies not too far ahead that the windows cannot foretell, or that the user is
 * waiting for. */
static bool is_worth_following(const approach *a, const lookahead *ahead, double wanted)
{
    if (!is_outward(a)) {
        return ahead->settles;
    }
    const double distance = distance_now(a);
    const double farthest = WORTH_FOLLOWING * distance;
    return ahead->alive_until < farthest || fabs(wanted - a->now.origin) < farthest ||
           (ahead->swells_until > distance / 2 && ahead->swells_until < farthest);
}

bool odl_take_windows(oscillation *o)
{
    const approach *const a = o->approach;
    bool taken = false;
    if (odelet_element_count(a->path) == 1) { /* the path has begun anew */
        o->windows = 0;
    }
    while (!is_beyond(a, o->next_window, distance_now(a))) {
        take_window(o);
        taken = true;
    }
    return taken && o->windows >= FEWEST_TERMS;
}

bool odl_oscillation_has_settled(const oscillation *o, const lookahead *ahead, double wanted)
{
    const approach *const a = o->approach;
    bool converged = true;
    bool divergent = false;
    for (size_t i = 0; i < a->st->fr.n; i++) {
        const limit found = odl_oscillation_limit(o, i);
        converged &= found.error <= MINOR_SHARE * tolerance_so_far(a->books, i);
        divergent |= found.divergent;
    }
    const bool tired = work_done(a->st->f) - o->first_work > MOST_EFFORT;
    return !is_worth_following(a, ahead, wanted) &&
           (divergent ? tired && !ahead->settles : converged || tired);
}
