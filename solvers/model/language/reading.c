#include "reading.h"

definition *odl_find_definition(const reading *r, span name)
{
    const char *const text = r->input.text.items;
    const size_t index = odl_find_name(&r->names, text, text + name.begin, name.end - name.begin);
    return index == NO_INDEX ? NULL : &r->definitions.items[index];
}

size_t odl_add_definition(reading *r, definition entry)
{
    entry.value[AT_CURRENT_POINT] = entry.value[AT_START] = NO_NODE;
    APPEND(r->scratch, r->definitions, entry);
    return r->definitions.count - 1;
}

void odl_emit(reading *r, term_kind kind, size_t at, size_t index)
{
    APPEND(r->scratch, r->code, (term){kind, (uint32_t)at, .index = index});
}

void odl_use_variable(reading *r, span name)
{
    if (odl_find_definition(r, name)) {
        REFUSE(r, name.begin, "%.*s has a definition, so it cannot be the independent variable",
               TEXT_OF(r, name));
    }
    if (is_empty(r->variable)) {
        r->variable = name;
    } else if (odl_same_name(&r->input, r->variable, name)) {
        return;
    } else if (r->is_adopted) {
        REFUSE(r, r->variable.begin, "unknown name '%.*s': it and %.*s cannot both be the variable",
               TEXT_OF(r, r->variable), TEXT_OF(r, name));
    } else {
        REFUSE(r, name.begin, "unknown name '%.*s': the independent variable is already %.*s",
               TEXT_OF(r, name), TEXT_OF(r, r->variable));
    }
}

bool odl_is_variable(const reading *r, span name)
{
    return (is_x_or_t(r, name) || odl_same_name(&r->input, name, r->variable)) &&
           !odl_find_definition(r, name);
}

size_t odl_spell(reading *r, span name, size_t order)
{
    odelet_model *const m = r->model;
    const size_t begin = m->spellings.count;
    odl_append_bytes(&m->memory, &m->spellings, r->input.text.items + name.begin,
                     name.end - name.begin);
    odl_append_bytes(&m->memory, &m->spellings, odl_primes(order), order + 1);
    return begin;
}
