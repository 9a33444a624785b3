#include "driver.h"

#include "events.h"
#include "newton.h"
#include "ode.h"
#include "quadrature/integral.h"
#include "switching.h"
#include "watchdog.h"

static size_t node_count(const settings *set)
{
    if (set->nodes > 0) {
        return set->nodes;
    }
    /* Whole blocks. An integral has no sweeps to slow down, and gains by the higher order. */
    return set->y_independent ? 2 * LANES : LANES;
}

void odl_restart(odelet_solver *s, double x, const double *y)
{
    s->x = x;
    s->low = 0;
    copy_values(s->fr.start.value, y, s->set.n);
    zero_values(s->fr.start.carry, s->set.n);
    copy_values(s->fr.atol, s->set.atol, s->set.n);
    copy_values(s->own_atol, s->set.atol, s->set.n);
    s->fr.inherited = 0;
    s->floors_due = false;
    s->any_pinned = false;
    s->course.fresh = true;
    s->course.open = false;
    s->course.found_count = 0;
    s->course.breaks = (rhythm){.last_x = x, .last_gap = HUGE_VAL};
    s->jumps = (jump_memory){.suspect_until = x};
    s->newton.has_jacobian = false;
    if (s->integral) {
        odl_integral_restart(s);
    }
}

void odl_rewind(odelet_solver *s, const double *y0)
{
    odl_restart(s, s->course.x0, y0);
    s->control = (controller){.h = s->set.first_step};
    s->counts[ODELET_ELEMENTS] = 0;
    if (s->record) {
        odl_solution_clear(s->record);
    }
}

static void choose_scheme(odelet_solver *s)
{
    odl_use_fixed_point(s);
    s->switching = (switch_state){.patience = 1};
    s->newton.distrusts_callback = false;
    if (s->integral) {
        s->scheme = &odl_quadrature;
    } else if (s->set.method == ODELET_NEWTON) {
        odl_use_newton(s);
    }
}

outcome odl_begin_run(odelet_solver *s, double x0, const double *y0, double x1)
{
    s->x = s->x_out = x0;
    memset(s->counts, 0, sizeof s->counts);
    s->table = odl_gauss_table(node_count(&s->set));
    s->running = odl_provide_workspace(s);
    if (!s->running) {
        return odl_fail(s, ODELET_NO_MEMORY, x0, "no room for the workspace of %zu components",
                        s->set.n);
    }
    s->fr.rtol = larger(s->set.rtol, LEAST_RTOL);
    s->course.x0 = x0;
    s->course.x1 = x1;
    s->course.direction = x1 < x0 ? -1 : 1;
    choose_scheme(s);
    odl_forget_links(s);
    odl_rewind(s, y0);
    odl_watch_start(s);
    odl_events_start(s);
    if (s->integral) {
        odl_integral_start(s);
    }
    return GOING;
}

static bool covers(const odelet_solver *s, double x)
{
    return x == s->x ? s->low * s->course.direction >= 0 : before(s, x, s->x);
}

void odl_state_at(const odelet_solver *s, double x, double *y)
{
    if (x == s->x && s->low == 0) {
        copy_values(y, s->fr.start.value, s->set.n);
    } else {
        odl_element_eval(&s->accepted.e, s->set.n, x, y, NULL);
        odl_clip_negative(s->set.n, s->set.non_negative, y);
    }
}

static outcome step(odelet_solver *s)
{
    if (odl_next_element(s) == FAILED) {
        const bool at_edge = s->failure == ODELET_NOT_FINITE && !s->integral;
        return at_edge && odl_events_reach_edge(s) ? GOING : FAILED;
    }
    if (s->set.event_count > 0) {
        odl_events_scan(s);
    }
    const double reached = s->events.pending ? s->events.x : s->x;
    if (s->set.progress && s->set.progress(reached, s->set.data) != ODELET_CONTINUE) {
        return odl_fail(s, ODELET_CANCELLED, reached,
                        "the progress callback asked to stop; odelet_advance resumes the run");
    }
    return GOING;
}

outcome odl_run_to(odelet_solver *s, double target)
{
    outcome result = GOING;
    s->watch.target = target;
    while (result == GOING) {
        if (s->events.pending && !before(s, target, s->events.x)) {
            result = odl_events_deliver(s);
        } else if (covers(s, target)) {
            break;
        } else {
            result = step(s);
        }
    }
    return result;
}
