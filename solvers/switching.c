#include "switching.h"

#include "course.h"
#include "newton.h"

/* An element is stiff when its sweeps allow no longer one, though its error is far too small. */
#define STIFF_LIMIT 1.5
#define STIFF_ERROR 0.005
#define CALM 0.01        /* the most that its higher terms may be of its lower ones */
#define TRIAL_ELEMENTS 2 /* that it takes to see whether Newton pays */
/* Stiff elements in a row before Newton is tried, however cheap it looks. */
#define LEAST_EVIDENCE 3
/* Sweeps that diverge this fast are nearly evidence enough. */
#define VIOLENT_RATE 100
/* A stay shorter than this was a mistake, and doubles the evidence asked for. */
#define WORTHWHILE_STAY 12
/* h times the spectral radius at which sweeps are cheapest, and their number at 0 and there. */
#define EASY_STIFFNESS 3.0
#define FEWEST_SWEEPS 3.0
#define EASY_SWEEPS 10.0
/* While it is this many times too large, the radius is renewed only once in as many elements. */
#define RARELY 8
/* Newton must be this much dearer before the solver leaves it. */
#define MARGIN 1.3

void odl_use_fixed_point(odelet_solver *s)
{
    s->scheme = &odl_fixed_point;
    s->nodes = &s->table->nodes;
}

static void note_switch(odelet_solver *s)
{
    switch_state *const w = &s->switching;
    const bool mistake = s->counts[ODELET_SWITCHES] > 0 && w->stay < WORTHWHILE_STAY * w->patience;
    *w = (switch_state){.patience = mistake ? 2 * w->patience : w->patience};
    s->counts[ODELET_SWITCHES]++;
    s->control.ideal = 0;
}

static double newton_element_cost(step_costs cost, double iterations)
{
    return (iterations + 1) * cost.iteration + (cost.jacobian + cost.factorisation) / 2;
}

/* Where accuracy limits the elements of a problem that is not stiff, the solution is as lively as
 * the modes that slow the sweeps. A stiff solution is far calmer: nearly a cubic. */
static bool is_calm(const odelet_solver *s)
{
    const double *const sizes = s->accepted.sizes;
    return s->accepted.e.count < 4 || sizes[2] + sizes[3] < CALM * (sizes[0] + sizes[1]) + 1;
}

void odl_consider_newton(odelet_solver *s, double limit)
{
    switch_state *const w = &s->switching;
    w->stay++;
    /* Where the error has room, sweeps that seem easy may only have had a perfect seed. */
    const bool has_room = s->now.error < STIFF_ERROR + 4 * s->fr.precision && is_calm(s);
    const bool stiff = has_room && limit < STIFF_LIMIT && !s->now.ends_leg;
    w->evidence = stiff ? w->evidence + 1 : w->evidence * (has_room ? 0.98 : 0.5);
    w->wanted_h = has_room ? w->wanted_h : 0;
    s->watch.stiff += stiff;
    if (w->evidence < LEAST_EVIDENCE * w->patience || s->set.method != ODELET_AUTO ||
        !odl_jacobian_fits(s)) {
        return;
    }
    /* Newton's gain is unknown until tried. Renting until the rent would have bought it keeps
     * the loss within a small factor either way. */
    const step_costs cost = odl_step_costs(s);
    const double price = TRIAL_ELEMENTS * newton_element_cost(cost, 3) / (EASY_SWEEPS * cost.sweep);
    const double elements_left = fabs(s->course.x1 - s->x) / s->now.h;
    if (w->evidence >= price * w->patience && elements_left >= LEAST_EVIDENCE * price) {
        s->control.h = larger(s->control.h, w->wanted_h);
        note_switch(s);
        odl_use_newton(s);
    }
}

void odl_note_divergence(odelet_solver *s)
{
    if (s->now.rate > VIOLENT_RATE) {
        s->switching.evidence += LEAST_EVIDENCE - 1;
        s->switching.wanted_h = s->now.h;
    }
}

void odl_consider_fixed_point(odelet_solver *s)
{
    if (s->set.method != ODELET_AUTO) {
        return;
    }
    switch_state *const w = &s->switching;
    w->stay++;
    const double h = smaller(s->control.h, s->course.longest);
    if (w->stay % RARELY == 1 || h * w->radius < RARELY * EASY_STIFFNESS) {
        w->radius = odl_spectral_radius(s);
    }
    const double radius = w->radius;
    /* The paper's element has the higher order, and so would be longer. */
    const double gain = (double)(s->table->nodes.count + 2) / (double)s->nodes->count;
    const double h_swept = smaller(gain * h, EASY_STIFFNESS / radius);
    const double sweeps =
        FEWEST_SWEEPS + (EASY_SWEEPS - FEWEST_SWEEPS) * h_swept * radius / EASY_STIFFNESS;

    const step_costs cost = s->newton.cost;
    const bool settled = h < 1.5 * s->now.h;
    const bool cheaper =
        MARGIN * sweeps * cost.sweep * h < newton_element_cost(cost, s->now.sweeps) * h_swept &&
        h * radius < EASY_STIFFNESS;
    w->evidence = settled && cheaper ? w->evidence + 1 : w->evidence / 2;
    if (w->evidence >= LEAST_EVIDENCE * w->patience) {
        note_switch(s);
        odl_use_fixed_point(s);
    }
}
