#include "instructions.h"

typedef struct {
    const graph *g;
    program_request wanted;
    pool *scratch;
    task_list tasks;
    uint8_t *users;    /* of each node, counted up to 2 */
    uint32_t *task_of; /* each node; 1 more than its number, and 0 while it has none */
} selection;

static void add_task(selection *s, task t)
{
    APPEND(s->scratch, s->tasks, t);
    if (t.op != MACHINE_STORE) {
        s->task_of[t.origin] = (uint32_t)s->tasks.count;
    }
}

static bool is_constant(const selection *s, node_id id)
{
    return !uses(s->g, id, VARIES);
}

static void emit(selection *s, node_id id);

/* Constants and products get their task only here, if no instruction could take them in. */
static void put_register(selection *s, task *t, size_t field, node_id id)
{
    if (s->task_of[id] == 0) {
        emit(s, id);
    }
    t->field[field] = s->task_of[id] - 1;
    t->is_task[field] = true;
}

/* Fills a and b. Returns whether b is a constant, which `turned` says was the first operand. */
static bool put_pair(selection *s, task *t, const node *n, bool *turned)
{
    *turned = is_constant(s, n->operand[0]);
    const node_id second = n->operand[!*turned];
    put_register(s, t, 0, n->operand[*turned]);
    if (is_constant(s, second)) {
        t->field[1] = s->g->nodes.items[second].slot;
        return true;
    }
    put_register(s, t, 1, second);
    return false;
}

static bool is_waiting_product(const selection *s, node_id id)
{
    return !is_constant(s, id) && s->task_of[id] == 0;
}

/* The operand that the node's instruction can compute on the way, or 2 if there is none. */
static size_t product_to_take_in(const selection *s, const node *n)
{
    if (n->op != OP_ADD && n->op != OP_SUBTRACT && n->op != OP_MULTIPLY) {
        return 2;
    }
    if (is_constant(s, n->operand[0]) || is_constant(s, n->operand[1])) {
        return 2;
    }
    return is_waiting_product(s, n->operand[1])                           ? 1
           : n->op != OP_SUBTRACT && is_waiting_product(s, n->operand[0]) ? 0
                                                                          : 2;
}

static void choose_arithmetic(selection *s, task *t, const node *n)
{
    static const struct {
        machine_op then_constant, constant_first, with_product, with_multiple;
    } forms[] = {{MACHINE_PLUS_K, MACHINE_PLUS_K, MACHINE_PLUS_PRODUCT, MACHINE_PLUS_MULTIPLE},
                 {MACHINE_MINUS_K, MACHINE_K_MINUS, MACHINE_MINUS_PRODUCT, MACHINE_MINUS_MULTIPLE},
                 {MACHINE_TIMES_K, MACHINE_TIMES_K, MACHINE_TIMES_PRODUCT, MACHINE_TIMES_MULTIPLE},
                 {.then_constant = MACHINE_OVER_K, .constant_first = MACHINE_K_OVER},
                 {.then_constant = MACHINE_TO_THE_K}};
    const size_t form = (size_t)(n->op - OP_ADD);
    const size_t product = product_to_take_in(s, n);
    bool turned = false;
    if (product < 2) {
        put_register(s, t, 2, n->operand[1 - product]);
        const bool has_constant = put_pair(s, t, &s->g->nodes.items[n->operand[product]], &turned);
        t->op = has_constant ? forms[form].with_multiple : forms[form].with_product;
    } else if (put_pair(s, t, n, &turned)) {
        t->op = turned ? forms[form].constant_first : forms[form].then_constant;
    }
}

static machine_op instruction_for(const selection *s, const node *n)
{
    const machine_op op = odl_operation(n->op)->machine;
    const bool may_differ =
        op >= MACHINE_EXP || (op == MACHINE_POWER && !is_number(s->g, n->operand[1], 2));
    return may_differ && n->slot < s->wanted.marked && s->wanted.by_libm[n->slot] ? MACHINE_OTHER
                                                                                  : op;
}

static void emit(selection *s, node_id id)
{
    const node *const n = &s->g->nodes.items[id];
    task t = {.op = is_constant(s, id) ? MACHINE_CONSTANT : instruction_for(s, n), .origin = id};
    if (t.op == MACHINE_CONSTANT || arity_of(n) == 0) {
        t.field[0] = t.op == MACHINE_CONSTANT ? n->slot : (uint32_t)index_of(n);
    } else if ((t.op >= MACHINE_ADD && t.op <= MACHINE_DIVIDE) ||
               (t.op == MACHINE_POWER && is_constant(s, n->operand[1]))) {
        choose_arithmetic(s, &t, n);
    } else {
        for (size_t i = 0; i < arity_of(n); i++) {
            put_register(s, &t, i, n->operand[i]);
        }
    }
    add_task(s, t);
}

static void count_user(selection *s, node_id id)
{
    s->users[id] = s->users[id] > 0 ? 2 : 1;
}

static void count_users(selection *s, walk *order)
{
    for (size_t i = 0; i < s->wanted.count; i++) {
        count_user(s, s->wanted.roots[i]);
        FOR_NODES (id, order, s->wanted.roots[i]) {
            const node *const n = &s->g->nodes.items[id];
            for (size_t k = 0; k < arity_of(n); k++) {
                count_user(s, n->operand[k]);
            }
        }
    }
}

/* A plain product waits for its only user. One of a product does not, so `emit` stays shallow. */
static bool waits(const selection *s, node_id id)
{
    const node *const n = &s->g->nodes.items[id];
    return n->op == OP_MULTIPLY && s->users[id] == 1 && !is_waiting_product(s, n->operand[0]) &&
           !is_waiting_product(s, n->operand[1]);
}

task_list odl_choose_instructions(const graph *g, program_request wanted, pool *scratch)
{
    selection s = {.g = g, .wanted = wanted, .scratch = scratch};
    s.users = odl_take(scratch, g->nodes.count, sizeof *s.users);
    s.task_of = odl_take(scratch, g->nodes.count, sizeof *s.task_of);
    walk order = {0};
    odl_prepare_walk(&order, g, VARIES, scratch);
    count_users(&s, &order);
    odl_next_round(&order);
    for (size_t i = 0; i < wanted.count; i++) {
        FOR_NODES (id, &order, wanted.roots[i]) {
            if (!waits(&s, id)) {
                emit(&s, id);
            }
        }
        task store = {.op = MACHINE_STORE, .origin = (uint32_t)i};
        put_register(&s, &store, 0, wanted.roots[i]);
        add_task(&s, store);
    }
    odl_give_back(scratch, order.seen);
    odl_give_back(scratch, s.users);
    odl_give_back(scratch, s.task_of);
    return s.tasks;
}
