#include "ode.h"

void odl_ode_lay_out(ode *o, const problem *p, rhs *f, arena *memory)
{
    odl_trajectory_lay_out(&o->path, p, f, memory);
    odl_links_lay_out(&o->fixed_point.links, p->n, memory);
}

void odl_ode_release(ode *o)
{
    odl_newton_release(&o->newton);
}

static void use_method(ode *o, bool uses_newton)
{
    o->uses_newton = uses_newton;
    if (uses_newton) {
        odl_newton_take_over(&o->newton);
    } else {
        odl_fixed_point_take_over(&o->fixed_point);
    }
}

void odl_ode_start(ode *o, double x0, const double *y0, double x1)
{
    stepper *const st = &o->path.st;
    odl_stepper_start(st, x0, y0, x1, st->problem->first_step);
    odl_trajectory_restart(&o->path);
    odl_switching_start(&o->switching);
    odl_fixed_point_start(&o->fixed_point, &o->path, &o->switching);
    odl_newton_start(&o->newton, &o->path);
    use_method(o, st->problem->method == ODELET_NEWTON);
}

void odl_ode_start_again(ode *o, double x0, const double *y0, double x1)
{
    stepper *const st = &o->path.st;
    const node_set *const nodes = st->nodes;
    const double h = st->control.h;
    const bool continues = o->path.has_past && x0 == st->x && before(&st->course, x0, x1);
    odl_stepper_start(st, x0, y0, x1, st->problem->first_step);
    st->nodes = nodes;
    st->course.searches = false;
    control_start(&st->control, h);
    odl_trajectory_restart(&o->path);
    o->path.continues = continues;
    o->fixed_point.links.searches = 0;
    odl_switching_start_again(&o->switching);
    odl_newton_reset_counts(&o->newton);
}

void odl_ode_restart(ode *o, double x, const double *y, double longest)
{
    odl_stepper_restart(&o->path.st, x, y);
    control_at_most(&o->path.st.control, longest);
    odl_trajectory_restart(&o->path);
    o->newton.has_jacobian = false;
}

static void consider_switching(ode *o)
{
    stepper *const st = &o->path.st;
    if (o->uses_newton
            ? odl_switches_to_fixed_point(&o->switching, st, o->newton.radius, o->newton.cost)
            : has_evidence(&o->switching) &&
                  odl_switches_to_newton(&o->switching, st, &o->newton.linear,
                                         odl_newton_nodes(st))) {
        control_start(&st->control, larger(st->control.h, o->switching.wanted_h));
        use_method(o, !o->uses_newton);
    }
}

outcome odl_ode_next_element(ode *o, odelet_solution *record)
{
    stepper *const st = &o->path.st;
    outcome result = HANDED_OVER;
    while (result == HANDED_OVER) {
        result = o->uses_newton ? odl_next_element(st, &odl_newton, &o->newton, record)
                                : odl_next_element(st, &odl_fixed_point, &o->fixed_point, record);
        if (result != FAILED && st->problem->method == ODELET_AUTO) {
            consider_switching(o);
        }
    }
    if (result == FAILED && st->report->status == ODELET_WORK_LIMIT && !o->uses_newton &&
        o->switching.evidence > 1) {
        odl_extend_message(st->report, "; the problem is stiff");
    }
    return result;
}
