/* Sorts the instructions into runs of one kind, and gives them registers. */
#include "program.h"

#include "instructions.h"

#include <stdlib.h>

/* Instructions are sorted in groups of this many: enough for long runs, and few enough for their
 * values to stay in the first-level cache. */
enum { WINDOW = 1024 };

typedef struct {
    task_list tasks;
    uint32_t *sequence; /* the tasks, in the order of the code */
    LIST_OF(machine_run) runs;
} schedule;

typedef struct {
    uint32_t run;
    uint32_t depth; /* how long a chain within that run leads to it */
    uint32_t task;
} placement;

static int in_order_of_code(const void *first, const void *second)
{
    const placement *const a = first;
    const placement *const b = second;
    const int64_t by_run = (int64_t)a->run - b->run;
    const int64_t by_depth = (int64_t)a->depth - b->depth;
    const int64_t order = by_run != 0     ? by_run
                          : by_depth != 0 ? by_depth
                                          : (int64_t)a->task - b->task;
    return (order > 0) - (order < 0);
}

/* The first place after the task's operands in this window. */
static placement earliest_place(const schedule *s, const placement *window, size_t begin, size_t i,
                                size_t first_run)
{
    const task *const t = &s->tasks.items[i];
    placement earliest = {(uint32_t)first_run, 0, (uint32_t)i};
    for (size_t k = 0; k < 3; k++) {
        if (t->is_task[k] && t->field[k] >= begin) {
            const placement operand = window[t->field[k] - begin];
            const placement after = {operand.run, operand.depth + 1, (uint32_t)i};
            earliest = in_order_of_code(&after, &earliest) > 0 ? after : earliest;
        }
    }
    return earliest;
}

/* Each task joins the first run of its kind that it can. Within a run, chains such as long sums
 * take turns, so that the processor need not wait for one to finish. */
static void sort_window(schedule *s, size_t begin, size_t end, pool *memory)
{
    placement window[WINDOW];
    const size_t first_run = s->runs.count;
    for (size_t i = begin; i < end; i++) {
        const machine_op op = s->tasks.items[i].op;
        placement found = earliest_place(s, window, begin, i, first_run);
        for (; found.run < s->runs.count && s->runs.items[found.run].op != op; found.run++) {
            found.depth = 0;
        }
        if (found.run == s->runs.count) {
            APPEND(memory, s->runs, (machine_run){op, 0});
        }
        s->runs.items[found.run].length++;
        window[i - begin] = found;
    }
    qsort(window, end - begin, sizeof *window, in_order_of_code);
    for (size_t i = begin; i < end; i++) {
        s->sequence[i] = window[i - begin].task;
    }
}

typedef struct {
    uint32_t *readers; /* of each task, still to come */
    uint32_t *held_in; /* each task's register */
    uint32_t *free;    /* the latest last, since it is in the cache */
    size_t free_count, count;
} register_file;

static machine_instruction assign_registers(register_file *r, const task *t, uint32_t number)
{
    uint32_t field[3];
    for (size_t k = 0; k < 3; k++) {
        field[k] = t->is_task[k] ? r->held_in[t->field[k]] : t->field[k];
        if (t->is_task[k] && --r->readers[t->field[k]] == 0) {
            r->free[r->free_count++] = field[k];
        }
    }
    if (t->op == MACHINE_STORE) {
        return (machine_instruction){.to = t->origin * ODELET_BATCH, .a = field[0]};
    }
    r->held_in[number] =
        r->free_count > 0 ? r->free[--r->free_count] : (uint32_t)r->count++ * ODELET_BATCH;
    field[0] *= t->op == MACHINE_STATE ? ODELET_BATCH : 1;
    return (machine_instruction){r->held_in[number], field[0], field[1], field[2]};
}

static program write_code(const schedule *s, pool *memory, pool *scratch)
{
    const size_t count = s->tasks.count;
    uint32_t *const tables = odl_take(scratch, 3 * count, sizeof *tables);
    register_file r = {.readers = tables, .held_in = tables + count, .free = tables + 2 * count};
    for (const task *t = s->tasks.items; t < s->tasks.items + count; t++) {
        for (size_t k = 0; k < 3; k++) {
            r.readers[t->is_task[k] ? t->field[k] : 0] += t->is_task[k];
        }
    }
    machine_instruction *const code = odl_take(memory, count, sizeof *code);
    node_list others = {0};
    for (size_t i = 0; i < count; i++) {
        const task *const t = &s->tasks.items[s->sequence[i]];
        code[i] = assign_registers(&r, t, s->sequence[i]);
        if (t->op == MACHINE_OTHER) {
            APPEND(memory, others, t->origin);
        }
    }
    odl_give_back(scratch, tables);
    return (program){{s->runs.count, s->runs.items, code}, count, r.count, others.items};
}

program odl_compile(const graph *g, program_request wanted, pool *scratch)
{
    if (wanted.count == 0) {
        return (program){0};
    }
    schedule s = {.tasks = odl_choose_instructions(g, wanted, scratch)};
    s.sequence = odl_take(scratch, s.tasks.count, sizeof *s.sequence);
    for (size_t begin = 0; begin < s.tasks.count; begin += WINDOW) {
        sort_window(&s, begin, fewer(begin + WINDOW, s.tasks.count), g->memory);
    }
    const program result = write_code(&s, g->memory, scratch);
    odl_give_back(scratch, s.sequence);
    odl_give_back(scratch, s.tasks.items);
    return result;
}
