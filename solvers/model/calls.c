/* The public calls on a model's solver. */
#include "run/instance.h"
#include "scalar/environment.h"

size_t odelet_model_count(const odelet_model *model, odelet_name_kind kind)
{
    return model && (unsigned)kind <= ODELET_NAME_PARAMETER ? model->names[kind].count : 0;
}

const char *odelet_model_name(const odelet_model *model, odelet_name_kind kind, size_t index)
{
    return index < odelet_model_count(model, kind)
               ? model->spellings.items + model->names[kind].items[index]
               : NULL;
}

odelet_solver *odelet_new_from_model(const odelet_model *model)
{
    instance *const in = model ? odl_instance_new(model) : NULL;
    odelet_solver *const s = in ? odl_new_for_system(&model->system, in) : NULL;
    if (in && !s) {
        odl_instance_free(in);
    }
    return s;
}

static odelet_status refuse(odelet_solver *s, const char *cause)
{
    return odl_refuse_for_instance(s, ODELET_BAD_ARGUMENT, cause);
}

static odelet_status refuse_name(odelet_solver *s, const char *name, const char *what)
{
    char cause[CAUSE_SIZE];
    snprintf(cause, sizeof cause, "'%.200s' %s", name, what);
    return refuse(s, cause);
}

static instance *instance_of(odelet_solver *s)
{
    instance *const in = odl_instance_of(s);
    if (!in) {
        refuse(s, "this call needs a solver from odelet_new_from_model");
    }
    return in;
}

/* With its constants computed; NULL after a refusal. */
static instance *prepared(odelet_solver *s)
{
    instance *const in = instance_of(s);
    if (!in) {
        return NULL;
    }
    environment callers;
    enter_environment(&callers);
    const char *const cause = odl_instance_prepare(in);
    leave_environment(&callers);
    if (cause) {
        refuse(s, cause);
    }
    return cause ? NULL : in;
}

static const label *find_label(const odelet_model *m, const name_table *table, const char *name,
                               size_t length)
{
    const size_t index = odl_find_name(table, m->spellings.items, name, length);
    return index == NO_INDEX ? NULL : &m->labels.items[index];
}

static bool is_start(const odelet_model *m, const char *point)
{
    return strcmp(point, m->spellings.items + m->start_spelling) == 0 || strcmp(point, "()") == 0 ||
           (strcmp(point, "(0)") == 0 && is_number(&m->g, m->x0, 0));
}

odelet_status odelet_set_constant(odelet_solver *s, const char *name, double value)
{
    instance *const in = instance_of(s);
    if (!in || !name) {
        return in ? refuse(s, "the name is NULL") : ODELET_BAD_ARGUMENT;
    }
    const odelet_model *const m = in->model;
    const size_t length = strcspn(name, "(");
    const label *const found = find_label(m, &m->defined, name, length);
    if (!found) {
        return refuse_name(s, name, "is not a name of the model");
    }
    if (found->settable == NO_INDEX ||
        (found->settable < m->slopes.count) != (name[length] == '(')) {
        return refuse_name(s, name, "is not a constant, nor an initial value such as y(0)");
    }
    if (name[length] == '(' && !is_start(m, name + length)) {
        return refuse_name(s, name, "is not at the start; write that point as the model does");
    }
    /* By the bits, since comparing a NaN would spring the caller's trap. */
    if ((bits_of(value) & INT64_MAX) > bits_of(HUGE_VAL)) {
        return refuse_name(s, name, "cannot be set to NaN");
    }
    in->given[found->settable] = value;
    in->stage = BOUND_NOTHING;
    return odl_instance_changed(s);
}

size_t odelet_curve_count(odelet_solver *s)
{
    instance *const in = instance_of(s);
    if (in && in->stage == BOUND_NOTHING) {
        prepared(s);
    }
    return in && in->stage != BOUND_NOTHING ? in->bound.curve_count : 0;
}

odelet_status odelet_set_curve(odelet_solver *s, size_t curve)
{
    const size_t count = odelet_curve_count(s);
    if (curve >= count) {
        return count == 0 ? ODELET_BAD_ARGUMENT
                          : refuse(s, "the curve must be below odelet_curve_count");
    }
    instance *const in = instance_of(s);
    in->curve = curve;
    in->stage = BOUND_SHARED;
    return odl_instance_changed(s);
}

odelet_status odelet_initial_values(odelet_solver *s, double *x0, double *y0)
{
    const instance *const in = prepared(s);
    if (!in) {
        return ODELET_BAD_ARGUMENT;
    }
    const odelet_model *const m = in->model;
    if (x0) {
        *x0 = constant_of(&in->bound, m, m->x0);
    }
    for (size_t i = 0; y0 && i < m->starts.count; i++) {
        y0[i] = constant_of(&in->bound, m, m->starts.items[i]);
    }
    return ODELET_OK;
}

static bool needs_y(const odelet_model *m, const label *wanted)
{
    bool any = false;
    for (size_t i = wanted->values.begin; i < wanted->values.end; i++) {
        any |= uses(&m->g, m->outputs.items[i], USES_Y);
    }
    return any;
}

odelet_status odelet_derived(odelet_solver *s, const char *name, double x, const double *y,
                             double *values, size_t *count)
{
    instance *const in = prepared(s);
    if (!in) {
        return ODELET_BAD_ARGUMENT;
    }
    const size_t room = count ? *count : 1;
    if (!name || (!values && room > 0)) {
        return refuse(s, name ? "the array values is NULL" : "the name is NULL");
    }
    const odelet_model *const m = in->model;
    const label *wanted = find_label(m, &m->texts, name, strlen(name));
    wanted = wanted ? wanted : find_label(m, &m->defined, name, strlen(name));
    if (!wanted || (!y && needs_y(m, wanted))) {
        return refuse_name(s, name,
                           wanted ? "depends on y, which is NULL" : "is not a name of the model");
    }
    environment callers;
    enter_environment(&callers);
    const table_miss miss =
        odl_instance_values(in, wanted, x, y, values, room, count ? count : &(size_t){0});
    char cause[CAUSE_SIZE];
    if (miss.in) {
        odl_describe_miss(miss.in, miss.x, cause, sizeof cause);
    }
    leave_environment(&callers);
    return miss.in ? odl_refuse_for_instance(s, ODELET_OUT_OF_RANGE, cause) : ODELET_OK;
}
