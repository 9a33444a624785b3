#include "lower.h"

#include "model/text/input_limits.h"

enum { CIRCLE_TEXT_BYTES = 200 }; /* a longer circle is cut short in the message */

bool odl_is_signal(const reading *r, const definition *entry)
{
    return parameter_count(entry) == 1 &&
           odl_same_name(&r->input, r->parameters.items[entry->parameters.begin], r->variable);
}

node_id odl_operate(graph *g, opcode op, const node_id operand[3])
{
    node_id result = odl_node(g, op, operand[0], operand[1], operand[2]);
    const bool absorbs_nan = (op >= OP_LESS && op <= OP_OR) || op == OP_SELECT || op == OP_MIN ||
                             op == OP_MAX || op == OP_POWER || op == OP_COPYSIGN || op == OP_HYPOT;
    for (size_t i = 0; absorbs_nan && i < (op == OP_SELECT ? 1 : 2); i++) {
        node_id needed = operand[i];
        if (i == 1 && (op == OP_AND || op == OP_OR) &&
            uses(g, needed, USES_TABLE)) { /* unless the first decides */
            const node_id zero = odl_number(g, 0);
            needed = odl_node(g, OP_SELECT, operand[0], op == OP_AND ? needed : zero,
                              op == OP_AND ? zero : needed);
        }
        result = uses(g, operand[i], USES_TABLE) ? binary(g, OP_GUARD, result, needed) : result;
    }
    return result;
}

void odl_refuse_missing_start(reading *r, size_t state)
{
    const definition *const entry = &r->definitions.items[r->equation_of[state]];
    const span point = {r->start_text.begin,
                        fewer(r->start_text.end, r->start_text.begin + MAX_TOKEN_BYTES)};
    REFUSE(r, entry->at, "missing initial value: add %.*s%s(%.*s%s) = ...", TEXT_OF(r, entry->name),
           odl_primes(state - entry->first_state), TEXT_OF(r, point), is_empty(point) ? "0" : "");
}

static lowering_frame *top(const lowering *l)
{
    return &l->frames.items[l->frames.count - 1];
}

static void push(lowering *l, node_id id)
{
    APPEND(l->r->scratch, l->stack, id);
}

static node_id pop(lowering *l)
{
    return l->stack.items[--l->stack.count];
}

static void append_link(const lowering *l, byte_list *text, size_t index, const char *then)
{
    reading *const r = l->r;
    const definition *const entry = &r->definitions.items[index];
    odl_append_bytes(r->scratch, text, r->input.text.items + entry->name.begin,
                     entry->name.end - entry->name.begin);
    odl_append_text(r->scratch, text,
                    is_empty(entry->name) ? "the starting point" : odl_primes(entry->order));
    odl_append_text(r->scratch, text, entry->kind == DEFINES_START ? " at the start" : "");
    odl_append_text(r->scratch, text, then);
}

static _Noreturn void refuse_circle(const lowering *l, size_t index, size_t at)
{
    size_t first = l->frames.count - 1;
    while (l->frames.items[first].definition != index) {
        first--;
    }
    byte_list circle = {0};
    size_t i = first;
    for (; i < l->frames.count && circle.count < CIRCLE_TEXT_BYTES; i++) {
        append_link(l, &circle, l->frames.items[i].definition, " -> ");
    }
    odl_append_text(l->r->scratch, &circle, i < l->frames.count ? "... -> " : "");
    append_link(l, &circle, index, "");
    REFUSE(l->r, at, "circular definition: %s", circle.items);
}

static void enter(lowering *l, size_t index, view seen, size_t arguments, size_t at)
{
    definition *const entry = &l->r->definitions.items[index];
    if (entry->is_open[seen]) {
        refuse_circle(l, index, at);
    }
    entry->is_open[seen] = true;
    APPEND(l->r->scratch, l->frames,
           (lowering_frame){index, seen, entry->code.begin, arguments, false});
}

/* The node of a definition. If that is NO_NODE, its frame has been opened and the term must wait.
 */
static node_id need(lowering *l, size_t index, view seen, size_t at)
{
    const node_id known = l->r->definitions.items[index].value[seen];
    if (known == NO_NODE) {
        enter(l, index, seen, NO_INDEX, at);
    }
    return known;
}

static node_id need_start(lowering *l, size_t state, size_t at)
{
    if (l->r->start_of[state] == NO_INDEX) {
        odl_refuse_missing_start(l->r, state);
    }
    return need(l, l->r->start_of[state], AT_START, at);
}

static _Noreturn void refuse_varying(const lowering *l, size_t at)
{
    REFUSE(l->r, at, "a constant is needed here, and this varies");
}

static node_id need_x(lowering *l, size_t at)
{
    reading *const r = l->r;
    top(l)->varies = true;
    if (top(l)->seen == AT_CURRENT_POINT) {
        return indexed(r->g, OP_X, 0, 0);
    }
    const node_id x0 = need(l, r->start_point, AT_CURRENT_POINT, at);
    if (x0 != NO_NODE && uses(r->g, x0, VARIES)) {
        refuse_varying(l, r->definitions.items[r->start_point].at);
    }
    return x0;
}

static node_id need_state(lowering *l, size_t state, size_t at)
{
    top(l)->varies = true;
    return top(l)->seen == AT_START ? need_start(l, state, at)
                                    : indexed(l->r->g, OP_STATE, 0, state);
}

static node_id need_definition(lowering *l, size_t index, size_t at)
{
    top(l)->varies |= l->r->definitions.items[index].varies[top(l)->seen];
    return need(l, index, top(l)->seen, at);
}

static void spend(lowering *l, size_t at)
{
    if (++l->expansion > MAX_EXPANSION) {
        REFUSE(l->r, at,
               "the calls of functions may come to at most %d operations when written out",
               MAX_EXPANSION);
    }
}

/* A formula in x alone, at another point. */
static node_id replace_x(lowering *l, node_id root, node_id x, size_t at)
{
    graph *const g = l->r->g;
    odl_prepare_walk(&l->order, g, USES_X, l->r->scratch);
    RESERVE(l->r->scratch, l->images, g->varying_count);
    node_id image = root;
    FOR_NODES (id, &l->order, root) {
        node n = g->nodes.items[id];
        for (size_t i = 0; i < arity_of(&n); i++) {
            n.operand[i] = uses(g, n.operand[i], USES_X)
                               ? l->images.items[g->nodes.items[n.operand[i]].slot]
                               : n.operand[i];
        }
        spend(l, at);
        image = l->images.items[n.slot] =
            n.op == OP_X ? x : odl_node(g, n.op, n.operand[0], n.operand[1], n.operand[2]);
    }
    return image;
}

/* y(0), E(0), u(t - 1) or rain(y), whose argument is on the stack. */
static node_id value_at(lowering *l, const term *t)
{
    reading *const r = l->r;
    const bool is_state = t->kind == TERM_STATE_AT;
    const definition *const entry =
        &r->definitions.items[is_state ? r->equation_of[t->index] : t->index];
    const node_id point = l->stack.items[l->stack.count - 1];
    if (entry->kind == DEFINES_FUNCTION || (entry->kind == DEFINES_NAME && entry->has_table)) {
        const node_id now = need(l, t->index, AT_CURRENT_POINT, t->at);
        if (now == NO_NODE || !uses(r->g, now, USES_Y)) {
            return now == NO_NODE ? now : replace_x(l, now, point, t->at);
        }
    }
    const bool is_now = r->g->nodes.items[point].op == OP_X;
    const view seen = is_now ? AT_CURRENT_POINT : AT_START;
    if (!is_now && uses(r->g, point, VARIES)) {
        REFUSE(r, t->at, "%.*s is known only at the current point and at the start; %s",
               TEXT_OF(r, entry->name),
               entry->kind == DEFINES_FUNCTION
                   ? "if it is a plain function, give its argument a name other than the variable's"
                   : "if this is a product, it needs a * before the parenthesis");
    }
    const node_id value = !is_state ? need(l, t->index, seen, t->at)
                          : is_now  ? indexed(r->g, OP_STATE, 0, t->index)
                                    : need_start(l, t->index, t->at);
    if (value != NO_NODE && entry->kind == DEFINES_NAME && !entry->varies[seen]) {
        REFUSE(r, t->at, "an operator is missing: a product needs a *, as in 2*x");
    }
    if (value != NO_NODE && !is_now) {
        const requirement at_start = {MUST_BE_KNOWN_POINT, point, t->at,
                                      odl_spell(r, entry->name, 0)};
        APPEND(&r->model->memory, r->model->requirements, at_start);
    }
    return value;
}

static void take_item_part(lowering *l, value_list *list, const list_item *item, node_id *part)
{
    if (*part == NO_NODE) {
        return;
    }
    *part = pop(l);
    if (uses(l->r->g, *part, VARIES)) {
        refuse_varying(l, item->at);
    }
    if (uses(l->r->g, *part, USES_CURVE) && item->last != NO_NODE && list->role >= LIST_OF_STARTS) {
        REFUSE(l->r, item->at,
               "this range cannot depend on another list, since the number of curves would vary");
    }
    list->uses_curve |= uses(l->r->g, *part, USES_CURVE);
}

static node_id take_list(lowering *l, size_t number)
{
    odelet_model *const m = l->r->model;
    value_list *const list = &m->lists.items[number];
    for (size_t i = list->items.end; i-- > list->items.begin;) {
        list_item *const item = &m->items.items[i];
        take_item_part(l, list, item, &item->step);
        take_item_part(l, list, item, &item->last);
        take_item_part(l, list, item, &item->first);
    }
    return list->role >= LIST_OF_STARTS ? indexed(l->r->g, OP_LISTED, 0, number)
                                        : odl_number(l->r->g, 0);
}

static node_id take_operation(lowering *l, opcode op)
{
    node_id operand[3] = {0};
    for (size_t i = odl_operation(op)->arity; i-- > 0;) {
        operand[i] = pop(l);
    }
    return odl_operate(l->r->g, op, operand);
}

/* NO_NODE if the term has to wait for another frame. */
static node_id lower_term(lowering *l, const term *t)
{
    node_id id = NO_NODE;
    switch (t->kind) {
    case TERM_NUMBER:
        return odl_number(l->r->g, t->number);
    case TERM_X:
        if (l->r->definitions.items[top(l)->definition].kind == DEFINES_START) {
            refuse_varying(l, t->at);
        }
        return need_x(l, t->at);
    case TERM_STATE:
        return need_state(l, t->index, t->at);
    case TERM_DEFINITION:
        return need_definition(l, t->index, t->at);
    case TERM_PARAMETER:
        return top(l)->arguments == NO_INDEX ? need_x(l, t->at)
                                             : l->stack.items[top(l)->arguments + t->index];
    case TERM_OPERATION:
        return take_operation(l, (opcode)t->index);
    case TERM_TABLE:
        id = need_x(l, t->at);
        return id == NO_NODE ? id : indexed(l->r->g, OP_TABLE, id, t->index);
    case TERM_LIST:
        return take_list(l, t->index);
    default:
        id = value_at(l, t);
        l->stack.count -= id != NO_NODE;
        return id;
    }
}

/* Starts and constants get a node of their own, by which a program can set them. */
static node_id make_settable(lowering *l, const definition *entry, node_id value)
{
    reading *const r = l->r;
    odelet_model *const m = r->model;
    const bool is_start = entry->kind == DEFINES_START;
    const node_id named =
        indexed(r->g, OP_NAMED, value, is_start ? entry->first_state : m->settable_count++);
    const size_t name = odl_spell(r, entry->name, entry->order);
    if (is_start) {
        m->spellings.count--;
        odl_append_bytes(&m->memory, &m->spellings, " at the start", sizeof " at the start");
    }
    APPEND(&m->memory, m->requirements,
           (requirement){is_start ? MUST_BE_FINITE : MUST_BE_NUMBER, named,
                         is_start ? entry->formula_at : entry->at, name});
    return named;
}

static void leave(lowering *l)
{
    const lowering_frame done = *top(l);
    definition *const entry = &l->r->definitions.items[done.definition];
    l->frames.count--;
    entry->is_open[done.seen] = false;
    node_id value = pop(l);
    if (done.arguments != NO_INDEX) {
        l->stack.count = done.arguments;
        push(l, value);
        top(l)->varies |= done.varies;
        return;
    }
    if (entry->kind == DEFINES_START || (entry->kind == DEFINES_NAME && !done.varies)) {
        value = make_settable(l, entry, value);
    }
    entry->varies[done.seen] = done.varies;
    entry->value[done.seen] = value;
    if (!done.varies) {
        entry->value[AT_CURRENT_POINT] = entry->value[AT_START] = value;
    }
}

static void advance(lowering *l)
{
    reading *const r = l->r;
    const size_t depth = l->frames.count - 1;
    const term *const t = &r->code.items[top(l)->next];
    if (top(l)->arguments != NO_INDEX) {
        spend(l, r->definitions.items[l->frames.items[0].definition].at);
    }
    const definition *const all = r->definitions.items;
    if (t->kind == TERM_DEFINITION_AT && all[t->index].kind == DEFINES_FUNCTION &&
        !odl_is_signal(r, &all[t->index])) {
        top(l)->next++;
        enter(l, t->index, top(l)->seen, l->stack.count - parameter_count(&all[t->index]), t->at);
        return;
    }
    const node_id id = lower_term(l, t);
    if (id != NO_NODE) {
        push(l, id);
        l->frames.items[depth].next++;
    }
}

node_id odl_lower(lowering *l, size_t definition_index, view seen)
{
    need(l, definition_index, seen, NOWHERE);
    while (l->frames.count > 0) {
        if (top(l)->next == l->r->definitions.items[top(l)->definition].code.end) {
            leave(l);
        } else {
            advance(l);
        }
    }
    return l->r->definitions.items[definition_index].value[seen];
}
