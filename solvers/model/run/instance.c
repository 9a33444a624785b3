#include "instance.h"

static instance *lay_out(const odelet_model *m, arena *memory)
{
    instance measured;
    instance *const placed = arena_take(memory, 1, sizeof *placed);
    instance *const in = placed ? placed : &measured;
    *in = (instance){.model = m, .memory = memory->memory};
    in->given = arena_doubles(memory, m->settable_count);
    odl_binding_lay_out(&in->bound, m, memory);
    odl_evaluator_lay_out(&in->point, &m->g, m->point_slots, in->bound.constants, memory);
    return placed;
}

instance *odl_instance_new(const odelet_model *m)
{
    arena memory = {0};
    lay_out(m, &memory);
    if (!arena_allocate(&memory)) {
        return NULL;
    }
    instance *const in = lay_out(m, &memory);
    atomic_fetch_add(&((odelet_model *)m)->owners, 1);
    for (size_t i = 0; i < m->settable_count; i++) {
        in->given[i] = NAN;
    }
    return in; /* NOLINT(clang-analyzer-unix.Malloc): the instance lies in that memory */
}

void *odl_instance_copy(const void *self)
{
    const instance *const in = self;
    instance *const copy = odl_instance_new(in->model);
    if (copy) {
        copy_values(copy->given, in->given, in->model->settable_count);
        copy->curve = in->curve;
    }
    return copy;
}

void odl_instance_free(void *self)
{
    const instance *const in = self;
    release_model((odelet_model *)in->model);
    free(in->memory);
}

const char *odl_instance_prepare(void *self)
{
    instance *const in = self;
    if (in->stage == BOUND_NOTHING &&
        odl_bind_shared(&in->bound, in->model, in->given, &in->found)) {
        in->stage = BOUND_SHARED;
    }
    if (in->stage == BOUND_SHARED &&
        odl_bind_curve(&in->bound, in->model, in->given, in->curve, &in->found)) {
        in->stage = BOUND_ALL;
    }
    return in->stage == BOUND_ALL ? NULL : in->found.cause;
}

table_miss odl_instance_values(instance *in, const label *wanted, double x, const double *y,
                               double *values, size_t room, size_t *count)
{
    const odelet_model *const m = in->model;
    const value_list *const list = wanted->list != NO_INDEX ? &m->lists.items[wanted->list] : NULL;
    *count = list ? (size_t)odl_list_length(&in->bound, list)
                  : wanted->values.end - wanted->values.begin;
    table_miss miss = {NULL, NAN};
    odl_move_to(&in->point, x, y, 1);
    for (size_t i = 0; i < fewer(room, *count); i++) {
        if (list) {
            values[i] = odl_list_value(&in->bound, list, (double)i);
            continue;
        }
        const node_id id = m->outputs.items[wanted->values.begin + i];
        values[i] = odl_evaluate(&in->point, id);
        miss = isnan(values[i]) && !miss.in ? odl_trace_nan(&in->point, id) : miss;
    }
    return miss;
}
