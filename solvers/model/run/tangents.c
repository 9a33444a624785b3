#include "tangents.h"

#include "workspace.h"

static double start(void *work, size_t j, double x0, const double *y0, double *dy0, double *size)
{
    const workspace *const w = work;
    const odelet_model *const m = w->model;
    const model_derivatives *const d = &m->derivatives;
    const node_id *const tangents =
        d->by_parameter.items + j * d->quantities.count + d->first_start;
    const size_t n = m->starts.count;
    const bool is_at_start = x0 == constant_of(&w->bound, m, m->x0);
    for (size_t i = 0; i < n; i++) {
        const bool is_own = is_at_start && y0[i] == constant_of(&w->bound, m, m->starts.items[i]);
        const bool is_parameter = m->starts.items[i] == d->parameters.items[j];
        dy0[i] = is_own || is_parameter ? constant_of(&w->bound, m, tangents[i]) : 0;
    }
    *size = constant_of(&w->bound, m, d->parameters.items[j]);
    return is_at_start ? constant_of(&w->bound, m, tangents[n]) : 0;
}

static void linearise(void *work, size_t count, const double *X, const double *Y, double *J,
                      double *dfdp)
{
    workspace *const w = work;
    const partials *const p = &w->model->jacobian;
    const size_t entries = p->row_start[w->model->slopes.count];
    for (size_t k = 0; k < ODELET_BATCH; k++) {
        if (k < count) {
            odl_run_partials(w, X[k], Y + k, ODELET_BATCH);
        }
        for (size_t at = 0; at < entries; at++) {
            J[at * ODELET_BATCH + k] = w->tangents[p->place[at]];
        }
    }
    odl_run_program(w, &w->model->derivatives.dfdp, X, Y, dfdp);
}

static void levels(void *work, double x, const double *y, double *values)
{
    workspace *const w = work;
    const model_derivatives *const d = &w->model->derivatives;
    odl_move_to(&w->point, x, y, 1);
    for (size_t k = 0; k < d->switches.count; k++) {
        values[2 * k + 1] = odl_evaluate(&w->point, d->quantities.items[k]);
        values[2 * k] = odl_piece_of(&w->point, &w->model->g.nodes.items[d->switches.items[k]],
                                     values[2 * k + 1]);
        /* On its threshold a comparison belongs to one side. */
        const opcode op = w->model->g.nodes.items[d->switches.items[k]].op;
        values[2 * k] = op >= OP_LESS && op <= OP_UNEQUAL
                            ? odl_evaluate(&w->point, d->switches.items[k])
                            : values[2 * k];
    }
}

static void move_along(workspace *w, double x, const double *y, double dx, const double *dy)
{
    const size_t n = w->model->slopes.count;
    copy_values(w->extended, y, n);
    copy_values(w->extended + n, dy, n);
    w->extended[2 * n] = dx;
    odl_move_to(&w->point, x, w->extended, 1);
}

static double differential(workspace *w, size_t quantity, size_t j)
{
    const model_derivatives *const d = &w->model->derivatives;
    return odl_evaluate(&w->point, d->along.items[quantity]) +
           (j >= d->parameters.count
                ? 0
                : odl_evaluate(&w->point,
                               d->by_parameter.items[j * d->quantities.count + quantity]));
}

static double change(void *work, size_t quantity, double x, const double *y, double dx,
                     const double *dy, size_t j)
{
    move_along(work, x, y, dx, dy);
    return differential(work, quantity, j);
}

static const reset *reset_number(const odelet_model *m, size_t number)
{
    return number < m->timed.count ? &m->timed.items[number]
                                   : &m->conditional.items[number - m->timed.count];
}

static void carry(void *work, size_t number, double x, const double *y, double dx, double *dy,
                  size_t j)
{
    workspace *const w = work;
    const odelet_model *const m = w->model;
    const span all = reset_number(m, number)->assignments;
    move_along(w, x, y, dx, dy);
    for (size_t i = all.begin; i < all.end; i++) {
        dy[m->assignments.items[i].state] = differential(w, m->derivatives.first_assignment + i, j);
    }
}

static void apply_reset(void *work, size_t number, double x, double *y)
{
    workspace *const w = work;
    odl_assign(w, reset_number(w->model, number), x, y);
}

static double timed_lag(void *work, size_t number, double x, size_t j)
{
    const workspace *const w = work;
    const odelet_model *const m = w->model;
    const model_derivatives *const d = &m->derivatives;
    const span items = m->lists.items[m->timed.items[number].times].items;
    for (size_t i = items.begin; i < items.end; i++) {
        const progression *const times = &w->bound.ranges[i];
        if (isnan(odl_progression_next(times, x - reset_slack(x), x + reset_slack(x)))) {
            continue;
        }
        if (j >= d->parameters.count) {
            return 0;
        }
        const node_id *const tangents =
            d->by_parameter.items + j * d->quantities.count + d->first_item + 2 * i;
        const double steps = rint((x * times->scale - times->first) / times->step);
        return constant_of(&w->bound, m, tangents[0]) +
               steps * constant_of(&w->bound, m, tangents[1]);
    }
    return NAN;
}

odl_derivatives odl_describe_derivatives(const odelet_model *m)
{
    const model_derivatives *const d = &m->derivatives;
    return (odl_derivatives){.parameter_count = d->parameters.count,
                             .switch_count = d->switches.count,
                             .timed_count = m->timed.count,
                             .jumps = d->jumps.items,
                             .moves = d->moves.items,
                             .start = start,
                             .linearise = linearise,
                             .levels = levels,
                             .change = change,
                             .carry = carry,
                             .apply = apply_reset,
                             .timed_lag = timed_lag};
}
