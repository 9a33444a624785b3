#include "stepper.h"

#include "element/solution.h"

static state lay_out_state(arena *memory, size_t n)
{
    double *const value = arena_doubles(memory, n);
    double *const carry = arena_doubles(memory, n);
    return (state){value, carry, arena_zeros(memory, n)};
}

static void lay_out_element(solved_element *solved, arena *memory, size_t n, size_t stride)
{
    solved->e.stride = stride;
    solved->e.start = arena_doubles(memory, n);
    solved->e.slope = arena_doubles(memory, n);
    solved->e.B = arena_doubles(memory, n * stride);
    solved->sizes = arena_doubles(memory, stride);
}

void odl_lay_out_ends_and_elements(stepper *st, arena *memory)
{
    const size_t stride = st->table->nodes.blocks * LANES;
    st->fr.start = lay_out_state(memory, st->fr.n);
    st->fr.end = lay_out_state(memory, st->fr.n);
    lay_out_element(&st->trial, memory, st->fr.n, stride);
    lay_out_element(&st->accepted, memory, st->fr.n, stride);
}

void odl_stepper_lay_out(stepper *st, const problem *p, rhs *f, size_t nodes, arena *memory)
{
    st->problem = st->course.problem = p;
    st->kernel = p->kernel;
    st->f = f;
    st->course.f = f;
    st->report = f->report;
    st->table = odl_gauss_table(nodes);

    frame *const fr = &st->fr;
    const size_t n = p->n;
    const size_t stride = st->table->nodes.blocks * LANES;
    fr->n = n;
    odl_tolerance_lay_out(&st->tolerance, fr, p, memory);
    odl_lay_out_ends_and_elements(st, memory);
    fr->X = arena_doubles(memory, stride);
    fr->Y = arena_doubles(memory, n * stride);
    fr->F = arena_zeros(memory, n * stride);
    fr->order = arena_take(memory, n, sizeof(chain_link));
}

void odl_stepper_start(stepper *st, double x0, const double *y0, double x1, double first_step)
{
    st->nodes = &st->table->nodes;
    st->rejections = st->sweeps = 0;
    unlink_all(&st->fr);
    odl_course_start(&st->course, x0, x1, first_step);
    odl_stepper_rewind(st, y0);
}

void odl_stepper_rewind(stepper *st, const double *y0)
{
    odl_stepper_restart(st, st->course.x0, y0);
    control_start(&st->control, st->course.first_step);
    odl_watch_start(&st->watch, st);
    st->symptoms = (symptoms){0};
    st->elements = 0;
}

void odl_stepper_restart(stepper *st, double x, const double *y)
{
    st->x = x;
    st->low = 0;
    st->open = false;
    copy_values(st->fr.start.value, y, st->fr.n);
    zero_values(st->fr.start.carry, st->fr.n);
    odl_reset_tolerance(&st->tolerance, &st->fr);
    odl_course_restart(&st->course, x);
}

void odl_place_element(stepper *st)
{
    const course *const c = &st->course;
    const span next =
        odl_span(c, st->x, st->low, st->control.h, st->nodes->count, st->samples_between);
    st->now.h = next.h;
    st->now.end_low = next.low;
    st->now.ends_leg = next.ends_leg;
    st->trial.e.map = (chart){.kind = CHART_LINEAR,
                              .from = st->x,
                              .to = next.to,
                              .low = st->low,
                              .q = c->direction * next.h / 2};
    st->kernel.gauss->place(st->nodes, &st->trial.e.map, c->lowest, c->highest, st->fr.X);
}

void odl_extrapolate_start_slope(stepper *st)
{
    const frame *const fr = &st->fr;
    for (size_t i = 0; i < fr->n; i++) {
        double slope = 0;
        for (size_t k = 0; k < st->table->nodes.count; k++) {
            slope += st->table->to_start[k] * fr->F[node_index(fr->n, i, k)];
        }
        fr->start.f[i] = isfinite(slope) ? slope : 0;
    }
}

void odl_state_at(const stepper *st, double x, double *y)
{
    if (x == st->x && st->low == 0) {
        copy_values(y, st->fr.start.value, st->fr.n);
    } else {
        odl_element_eval(&st->accepted.e, st->fr.n, x, y, NULL);
        odl_clip_negative(st->fr.n, st->problem->non_negative, y);
    }
}
