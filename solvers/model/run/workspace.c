#include "workspace.h"

#include "instance.h"
#include "kernels/kernel.h"

static size_t most(size_t a, size_t b)
{
    return a > b ? a : b;
}

static void lay_out(workspace *w, const odelet_model *m, arena *memory)
{
    arena_take(memory, 1, sizeof *w);
    *w = (workspace){.model = m};
    odl_binding_lay_out(&w->bound, m, memory);
    odl_evaluator_lay_out(&w->point, &m->g, m->point_slots, w->bound.constants, memory);
    odl_stops_lay_out(&w->stops, &m->switches, &w->point, memory);
    w->registers = arena_doubles(
        memory,
        LANES * most(most(m->f.register_count, m->margins.register_count),
                     most(m->jacobian.entries.register_count, m->derivatives.dfdp.register_count)));
    w->spread_y = arena_doubles(memory, m->jacobian.place ? LANES * m->slopes.count : 0);
    w->tangents = arena_doubles(memory, LANES * m->jacobian.result_count);
    w->extended =
        arena_doubles(memory, m->derivatives.parameters.count > 0 ? 2 * m->slopes.count + 1 : 0);
    w->assigned = arena_doubles(memory, m->assignments.count);
}

static void open_workspace(const void *self, odelet_kernel kernel, void *work)
{
    const instance *const in = self;
    const odelet_model *const m = in->model;
    workspace *const w = work;
    lay_out(w, m, &(arena){.memory = work});
    kernels found;
    odl_find_kernels(kernel, &found);
    w->machine = found.machine;
    copy_values(w->bound.constants, in->bound.constants, m->g.constants.count);
    memcpy(w->bound.ranges, in->bound.ranges, m->items.count * sizeof *w->bound.ranges);
}

static void begin(void *work, double x0, double x1, bool is_integral)
{
    workspace *const w = work;
    const node_list *const slopes = &w->model->slopes;
    const bool is_plain = slopes->count == 1 && !uses(&w->model->g, slopes->items[0], USES_Y);
    w->miss.in = NULL;
    w->direction = x1 < x0 ? -1 : 1;
    odl_stops_begin(&w->stops, x0, x1, is_integral && is_plain ? slopes->items[0] : NO_NODE);
}

/* ---- Eight points at a time ---- */

static void apply_in_lanes(void *work, const machine_instruction *first,
                           const machine_instruction *end)
{
    workspace *const w = work;
    const graph *const g = &w->model->g;
    double *const r = w->registers;
    for (const machine_instruction *step = first; step < end; step++) {
        const node *const n = &g->nodes.items[*w->next_other++];
        for (size_t k = 0; k < LANES; k++) {
            r[step->to + k] = apply_node(g, n, r[step->a + k], r[step->b + k], r[step->c + k]);
            w->was_outside |= n->op == OP_TABLE && isnan(r[step->to + k]);
        }
    }
}

void odl_run_program(workspace *w, const program *p, const double *x, const double *y,
                     double *results)
{
    w->next_other = p->others;
    w->machine->execute(&p->code, &(machine_state){x, y, w->bound.constants, w->registers, results,
                                                   apply_in_lanes, w});
}

/* At the evaluator's point. */
static double evaluate(workspace *w, node_id id)
{
    const double value = odl_evaluate(&w->point, id);
    if (isnan(value) && uses(&w->model->g, id, USES_TABLE)) {
        w->miss = odl_trace_nan(&w->point, id);
        w->miss_x = w->point.x;
    }
    return value;
}

static void find_miss(workspace *w, const double *x, const double *y, const double *dydx)
{
    const node_list *const slopes = &w->model->slopes;
    const size_t at = first_not_finite(dydx, slopes->count * LANES);
    if (at < slopes->count * LANES) {
        odl_move_to(&w->point, x[at % LANES], y + at % LANES, LANES);
        evaluate(w, slopes->items[at / LANES]);
    }
}

static int slopes(const double x[LANES], const double y[][LANES], double dydx[][LANES], void *work)
{
    workspace *const w = work;
    w->was_outside = false;
    odl_run_program(w, &w->model->f, x, (const double *)y, (double *)dydx);
    if (w->was_outside) {
        find_miss(w, x, (const double *)y, (const double *)dydx);
    } else if (w->miss.in && w->direction * (x[0] - w->miss_x) > 0) {
        w->miss.in = NULL;
    }
    return 0;
}

static bool multiplies_infinity_by_zero(workspace *w, double x, const double *y)
{
    const node_list *const slopes = &w->model->slopes;
    odl_move_to(&w->point, x, y, 1);
    for (size_t i = 0; i < slopes->count; i++) {
        if (isnan(odl_evaluate(&w->point, slopes->items[i]))) {
            return odl_origin_of_nan(&w->point, slopes->items[i])->op == OP_MULTIPLY;
        }
    }
    return false;
}

static const char *explain(void *work, double x, const double *y)
{
    workspace *const w = work;
    if (!w->miss.in) {
        return multiplies_infinity_by_zero(w, x, y)
                   ? "a formula multiplies 0 by infinity; to switch a term off, write c ? a : 0 "
                     "and not c*a"
                   : NULL;
    }
    odl_describe_miss(w->miss.in, w->miss.x, w->explanation, sizeof w->explanation);
    return w->explanation;
}

static int margins(const double x[LANES], const double y[][LANES], double values[][LANES],
                   void *work)
{
    workspace *const w = work;
    odl_run_program(w, &w->model->margins, x, (const double *)y, (double *)values);
    return 0;
}

void odl_run_partials(workspace *w, double x, const double *y, size_t stride)
{
    const partials *const p = &w->model->jacobian;
    const size_t n = w->model->slopes.count;
    alignas(LANE_ALIGNMENT) double X[LANES];
    for (size_t k = 0; k < LANES; k++) {
        X[k] = x;
    }
    for (size_t i = 0; i < n * LANES; i++) {
        w->spread_y[i] = y[i / LANES * stride];
    }
    odl_run_program(w, &p->entries, X, w->spread_y, w->tangents);
}

static void jacobian(void *work, double x, const double *y, double *entries)
{
    workspace *const w = work;
    const partials *const p = &w->model->jacobian;
    odl_run_partials(w, x, y, 1);
    for (size_t at = 0; at < p->row_start[w->model->slopes.count]; at++) {
        entries[at] = w->tangents[p->place[at]];
    }
}

/* ---- Stops and resets ---- */

static double nearer(double a, double b, double x, double end)
{
    return isnan(a) || (end < x ? b > a : b < a) ? b : a;
}

static double next_time(const workspace *w, const reset *r, double x, double end)
{
    const span items = w->model->lists.items[r->times].items;
    double first = NAN;
    for (size_t i = items.begin; i < items.end; i++) {
        first = nearer(first, odl_progression_next(&w->bound.ranges[i], x, end), x, end);
    }
    return first;
}

static double next_reset(void *work, double x, double end)
{
    const workspace *const w = work;
    double first = NAN;
    for (size_t i = 0; i < w->model->timed.count; i++) {
        first = nearer(first, next_time(w, &w->model->timed.items[i], x, end), x, end);
    }
    return first;
}

static double next_stop(void *work, double x, double end)
{
    workspace *const w = work;
    return nearer(odl_next_switch(&w->stops, x, end), next_reset(w, x, end), x, end);
}

/* All right sides see the old y. */
void odl_assign(workspace *w, const reset *r, double x, double *y)
{
    const assignment *const all = w->model->assignments.items;
    odl_move_to(&w->point, x, y, 1);
    for (size_t i = r->assignments.begin; i < r->assignments.end; i++) {
        w->assigned[i] = evaluate(w, all[i].value);
    }
    for (size_t i = r->assignments.begin; i < r->assignments.end; i++) {
        y[all[i].state] = w->assigned[i];
    }
}

static void reset_on_time(void *work, double x, double *y)
{
    workspace *const w = work;
    for (size_t i = 0; i < w->model->timed.count; i++) {
        if (!isnan(
                next_time(w, &w->model->timed.items[i], x - reset_slack(x), x + reset_slack(x)))) {
            odl_assign(w, &w->model->timed.items[i], x, y);
        }
    }
}

static double condition(void *work, size_t event, double x, const double *y)
{
    workspace *const w = work;
    odl_move_to(&w->point, x, y, 1);
    return evaluate(w, w->model->conditional.items[event].condition);
}

static void fire(void *work, size_t event, double x, double *y)
{
    workspace *const w = work;
    odl_assign(w, &w->model->conditional.items[event], x, y);
}

void odl_describe_system(odelet_model *m)
{
    workspace measured;
    arena memory = {0};
    lay_out(&measured, m, &memory);
    const bool has_times = m->timed.count > 0;
    m->system =
        (odl_system){.n = m->slopes.count,
                     .is_integral = m->system.is_integral,
                     .copy = odl_instance_copy,
                     .release = odl_instance_free,
                     .prepare = odl_instance_prepare,
                     .work_bytes = memory.used,
                     .open = open_workspace,
                     .begin = begin,
                     .f = slopes,
                     .explain = explain,
                     .row_start = m->jacobian.row_start,
                     .column = m->jacobian.column,
                     .jacobian = m->jacobian.place ? jacobian : NULL,
                     .next_stop = has_times || m->switches.in_x.count > 0 ? next_stop : NULL,
                     .next_reset = has_times ? next_reset : NULL,
                     .reset = has_times ? reset_on_time : NULL,
                     .event_count = m->events.count,
                     .events = m->events.items,
                     .condition = condition,
                     .fire = fire,
                     .margin_count = m->switches.margins_in_y.count,
                     .level_count = m->switches.level_count,
                     .input_count = m->switches.inputs.count,
                     .inputs = m->switches.inputs.items,
                     .margins = margins};
}
