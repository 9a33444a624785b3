#include "switching.h"

#include "element/series.h"

/* A length has settled when it cannot grow by this factor. An element is stiff when its sweeps have
 * settled it though its error is harmless, and its terms fall by this share from pair to pair. */
#define SETTLED 1.5
#define CALM 0.01
/* A mode that slows the sweeps so much leaves at least this relative error, unless it is far
 * smaller than the solution. */
#define LIVELY_ERROR 1e-9
/* The sweeps' estimate of their limit is low where the seeds are good, so Newton starts this many
 * times longer. */
#define FIRST_LEAP 4
/* Of the evidence, what outlasts an element that says nothing either way. */
#define RETAINED 0.98
/* Sweeps that diverge this fast are nearly evidence enough. */
#define VIOLENT_RATE 10
/* A stay shorter than this was a mistake, and doubles the evidence asked for. */
#define WORTHWHILE_STAY 12
/* h times the spectral radius at which sweeps are cheapest, and their number there. No element
 * takes fewer than FEWEST_SWEEPS. */
#define EASY_STIFFNESS 3.0
#define EASY_SWEEPS 10.0
#define FEWEST_SWEEPS 3.0

void odl_switching_start(switching *w)
{
    *w = (switching){.patience = 1};
}

void odl_switching_start_again(switching *w)
{
    w->switches = 0;
}

static void note_switch(switching *w)
{
    const bool mistake = w->has_switched && w->stay < WORTHWHILE_STAY * w->patience;
    *w = (switching){.patience = mistake ? 2 * w->patience : w->patience,
                     .has_switched = true,
                     .switches = w->switches + 1,
                     .wanted_h = w->wanted_h};
}

static double newton_element_cost(step_costs cost, double iterations)
{
    return (iterations + 1) * cost.iteration + (cost.jacobian + cost.factorisation) / 2;
}

/* Where accuracy limits the elements of a problem that is not stiff, the solution is as lively as
 * the modes that slow the sweeps. A stiff solution is far calmer: nearly a cubic. */
static bool is_calm(const stepper *st)
{
    const double *const sizes = st->accepted.sizes;
    const size_t cubic = 4; /* terms, with the first pair beyond it */
    const double relative_error = st->now.error * DBL_EPSILON / st->fr.precision;
    return relative_error < LIVELY_ERROR || st->accepted.e.count < cubic ||
           largest_before(sizes, cubic, 2) < 1 || !falls_slower(sizes, cubic, 2, CALM);
}

bool odl_weigh_stiffness(switching *w, const stepper *st, double limit)
{
    w->stay++;
    /* Where the error has room, sweeps that seem easy may only have had a perfect seed. */
    const bool has_room =
        st->now.error < 2 * HARMLESS + ROUNDINGS * st->fr.precision && is_calm(st);
    const bool stiff = has_room && limit < SETTLED && !(st->now.ends_leg && st->course.searches);
    w->evidence = stiff ? w->evidence + larger(st->now.sweeps / EASY_SWEEPS, 1)
                        : w->evidence * (has_room ? RETAINED : 0.5);
    w->wanted_h = has_room ? w->wanted_h : 0;
    return stiff;
}

bool odl_switches_to_newton(switching *w, const stepper *st, const systems *s, size_t nodes)
{
    /* Newton's gain is unknown until tried on two elements. Renting until the rent would have
     * bought it keeps the loss within a small factor either way. */
    const step_costs cost = odl_step_costs(st, s, nodes);
    const double price = 2 * newton_element_cost(cost, FEWEST_SWEEPS) / (EASY_SWEEPS * cost.sweep);
    const double elements_left = st->course.searches ? fabs(st->course.x1 - st->x) / st->now.h
                                                     : HUGE_VAL; /* restarts go on */
    const bool pays = w->evidence >= price * w->patience && elements_left >= CONFIRMATIONS * price;
    if (pays) {
        w->wanted_h = larger(w->wanted_h, FIRST_LEAP * st->control.h);
        note_switch(w);
    }
    return pays;
}

void odl_note_divergence(switching *w, const stepper *st)
{
    const bool is_violent = st->now.rate > VIOLENT_RATE;
    /* A first step that was too long costs a few sweeps, once. */
    const bool is_wasteful = st->control.rejected > 0 || st->now.sweeps > EASY_SWEEPS;
    w->evidence += is_violent ? 1 : is_wasteful ? st->now.sweeps / EASY_SWEEPS : 0;
    w->wanted_h = is_violent ? st->now.h : w->wanted_h;
}

bool odl_switches_to_fixed_point(switching *w, const stepper *st, double radius, step_costs cost)
{
    w->stay++;
    w->wanted_h = 0;
    const double h = smaller(st->control.h, st->course.longest);
    /* The paper's element has the higher order, and so would be longer. */
    const double gain = (double)(st->table->nodes.count + 2) / (double)st->nodes->count;
    const double h_swept = smaller(gain * h, EASY_STIFFNESS / radius);
    const double sweeps =
        FEWEST_SWEEPS + (EASY_SWEEPS - FEWEST_SWEEPS) * h_swept * radius / EASY_STIFFNESS;

    const bool settled = h < SETTLED * st->now.h;
    const bool cheaper =
        sweeps * cost.sweep * h < newton_element_cost(cost, st->now.sweeps) * h_swept &&
        h * radius < EASY_STIFFNESS;
    w->evidence = settled && cheaper ? w->evidence + 1 : w->evidence / 2;
    const bool pays = w->evidence >= WORTHWHILE_STAY * w->patience;
    if (pays) {
        note_switch(w);
    }
    return pays;
}
