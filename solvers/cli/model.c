#include "model.h"

#include "derivative.h"

#include <stdlib.h>

size_t model_add(model *system, definition entry)
{
    const size_t index = system->definition_count++;
    system->definitions =
        reserve(system->definitions, &system->definition_capacity, index + 1, sizeof entry);
    system->definitions[index] = entry;
    if (entry.name.end > entry.name.begin) {
        add_name(&system->names, system->input, entry.name, index);
    }
    return index;
}

const definition *model_find(const model *system, span name)
{
    const size_t index = find_name(&system->names, system->input, name);
    return index == NO_INDEX ? NULL : &system->definitions[index];
}

void model_initial_state(const model *system, size_t curve, double *y)
{
    for (size_t i = 0; i < system->state_count; i++) {
        const span values = system->initial[i];
        const size_t offset = values.end - values.begin > 1 ? curve : 0;
        y[i] = system->initial_values.items[values.begin + offset];
    }
}

void model_free(model *system)
{
    free(system->names.slots);
    free(system->definitions);
    free(system->sequence);
    code_free(&system->code);
    free(system->initial);
    free(system->initial_values.items);
}

static bool has_variable(const model *system)
{
    return system->variable.end > system->variable.begin;
}

bool model_use_variable(model *system, span name)
{
    source *input = system->input;
    if (model_find(system, name)) {
        return source_fail(input, name.begin,
                           "%.*s has a definition, so it cannot be the independent variable",
                           SPAN_TEXT(input, name));
    }
    if (has_variable(system) && !spans_match(input, system->variable, name)) {
        return source_fail(input, name.begin,
                           "unknown name '%.*s': the independent variable is already %.*s",
                           SPAN_TEXT(input, name), SPAN_TEXT(input, system->variable));
    }
    system->variable = name;
    return true;
}

bool model_is_variable(const model *system, span name)
{
    const source *input = system->input;
    return (span_is(input, name, "x") || span_is(input, name, "t") ||
            spans_match(input, name, system->variable)) &&
           !model_find(system, name);
}

static bool defines(const model *system, const char *name)
{
    for (size_t i = 0; i < system->definition_count; i++) {
        if (span_is(system->input, system->definitions[i].name, name)) {
            return true;
        }
    }
    return false;
}

void model_variable_name(const model *system, byte_list *name)
{
    if (has_variable(system)) {
        append_bytes(name, system->input->text.items + system->variable.begin,
                     system->variable.end - system->variable.begin);
    } else if (!defines(system, "x")) {
        append_bytes(name, "x", 1);
    } else {
        append_bytes(name, "t", defines(system, "t") ? 0 : 1);
    }
}

void append_state(const model *system, size_t state, bool is_slope, byte_list *text)
{
    for (size_t i = 0; i < system->definition_count; i++) {
        const definition *entry = &system->definitions[i];
        if (state >= entry->first_state && state - entry->first_state < entry->order) {
            append_name(text, system->input, entry->name, state - entry->first_state + is_slope);
        }
    }
}
