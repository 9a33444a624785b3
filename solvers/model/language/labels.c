#include "labels.h"

#include "model/text/message.h"

enum { EVENT_NAME_BYTES = 80 };

void odl_list_name(reading *r, odelet_name_kind kind, size_t spelling)
{
    APPEND(&r->model->memory, r->model->names[kind], spelling);
}

static size_t spell_text(const reading *r, const char *text)
{
    odelet_model *const m = r->model;
    const size_t begin = m->spellings.count;
    odl_append_bytes(&m->memory, &m->spellings, text, strlen(text) + 1);
    return begin;
}

/* For the latest spelling. */
static void add_label(const reading *r, name_table *table, size_t spelling, label meaning)
{
    odelet_model *const m = r->model;
    odl_add_name(&m->memory, table, m->spellings.items, (span){spelling, m->spellings.count - 1},
                 m->labels.count);
    APPEND(&m->memory, m->labels, meaning);
}

void odl_label_text(reading *r, const source_piece *piece, label meaning)
{
    odelet_model *const m = r->model;
    const char *const name = piece->given_name;
    if (!name || !name[0] ||
        odl_find_name(&m->texts, m->spellings.items, name, strlen(name)) != NO_INDEX) {
        REFUSE(r, piece->text.begin, "a text for odelet_derived needs a name of its own");
    }
    add_label(r, &m->texts, spell_text(r, name), meaning);
}

const char *odl_event_name(reading *r, span condition)
{
    char shown[EVENT_NAME_BYTES] = "";
    odl_echo(&(message_buffer){shown, sizeof shown}, r->input.text.items + condition.begin,
             condition.end - condition.begin);
    byte_list name = {0};
    odl_append_text(&r->model->memory, &name, "the event \"");
    odl_append_text(&r->model->memory, &name, shown);
    odl_append_text(&r->model->memory, &name, "\"");
    return name.items;
}

static void label_value(reading *r, size_t spelling, node_id value, size_t settable)
{
    odelet_model *const m = r->model;
    APPEND(&m->memory, m->outputs, value);
    add_label(r, &m->defined, spelling,
              (label){{m->outputs.count - 1, m->outputs.count}, NO_INDEX, settable});
}

static void label_definition(reading *r, const definition *entry)
{
    for (size_t k = 0; k < entry->order; k++) {
        const size_t state = entry->first_state + k;
        const size_t spelling = odl_spell(r, entry->name, k);
        label_value(r, spelling, indexed(r->g, OP_STATE, 0, state), state);
        odl_list_name(r, ODELET_NAME_STATE, spelling);
    }
    const node_id value = entry->value[AT_CURRENT_POINT];
    const bool is_constant = entry->kind == DEFINES_NAME && !entry->varies[AT_CURRENT_POINT];
    const size_t spelling = odl_spell(r, entry->name, entry->order);
    label_value(r, spelling, value, is_constant ? index_of(&r->g->nodes.items[value]) : NO_INDEX);
    if (entry->order == 0) {
        odl_list_name(r, is_constant ? ODELET_NAME_CONSTANT : ODELET_NAME_DERIVED, spelling);
    }
}

/* In parentheses. */
static size_t spell_point(reading *r, span point)
{
    odelet_model *const m = r->model;
    const size_t begin = m->spellings.count;
    odl_append_text(&m->memory, &m->spellings, "(");
    odl_append_bytes(&m->memory, &m->spellings, r->input.text.items + point.begin,
                     point.end - point.begin);
    spell_text(r, ")");
    return begin;
}

static void label_sweep(reading *r, const statement *line)
{
    odelet_model *const m = r->model;
    const size_t spelling = odl_spell(r, line->subject.name, line->subject.order);
    if (line->kind == STATES_START) {
        m->spellings.count--;
        spell_point(r, line->argument);
        label_value(r, spelling, r->definitions.items[line->definition].value[AT_START], NO_INDEX);
    }
    odl_list_name(r, ODELET_NAME_SWEPT, spelling);
}

static bool defines(const reading *r, const char *name)
{
    return odl_find_name(&r->names, r->input.text.items, name, strlen(name)) != NO_INDEX;
}

/* If no formula uses the variable, a function such as u(t) = ... still suggests its name. */
static size_t spell_variable(reading *r)
{
    span name = r->variable;
    for (size_t i = 0; i < r->definitions.count && is_empty(name); i++) {
        const definition *const entry = &r->definitions.items[i];
        if (parameter_count(entry) == 1 &&
            odl_is_variable(r, r->parameters.items[entry->parameters.begin])) {
            name = r->parameters.items[entry->parameters.begin];
        }
    }
    return !is_empty(name) ? odl_spell(r, name, 0)
                           : spell_text(r, !defines(r, "x")   ? "x"
                                           : !defines(r, "t") ? "t"
                                                              : "");
}

static void list_files(reading *r)
{
    for (size_t i = 0; i < r->input.pieces.count; i++) {
        if (r->input.pieces.items[i].kind == ODELET_TEXT_FILE) {
            odl_list_name(r, ODELET_NAME_FILE, spell_text(r, r->input.pieces.items[i].given_name));
        }
    }
    for (size_t i = 0; i < r->g->tables.count; i++) {
        odl_list_name(r, ODELET_NAME_FILE, spell_text(r, r->g->tables.items[i].file));
    }
}

void odl_label_definitions(reading *r)
{
    list_files(r);
    r->model->start_spelling = spell_point(r, r->start_text);
    odl_list_name(r, ODELET_NAME_VARIABLE, spell_variable(r));
    for (size_t i = 0; i < r->definitions.count; i++) {
        const definition *const entry = &r->definitions.items[i];
        if (entry->kind <= DEFINES_EQUATION && entry->value[AT_CURRENT_POINT] != NO_NODE) {
            label_definition(r, entry);
        }
    }
    for (size_t i = 0; i < r->statements.count; i++) {
        if (r->statements.items[i].origin == ODELET_TEXT_SWEEP) {
            label_sweep(r, &r->statements.items[i]);
        }
    }
    if (r->model->system.is_integral) {
        odl_list_name(r, ODELET_NAME_STATE, spell_text(r, "integral"));
    }
}
