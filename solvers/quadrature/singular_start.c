#include "singular_start.h"

static bool provide_inner_pass(singular_start *start, const stepper *outer)
{
    start->elements = start->elements ? start->elements : odl_solution_new(outer->fr.n, NULL);
    const bool is_laid_out = start->inner && start->memory.memory;
    start->inner = start->inner ? start->inner : calloc(1, sizeof *start->inner);
    if (!start->elements || !start->inner) {
        return false;
    }
    if (!is_laid_out) {
        start->memory = (arena){0};
        odl_pass_lay_out(start->inner, outer->problem, outer->f, &start->memory);
        if (!arena_allocate(&start->memory)) {
            return false;
        }
        odl_pass_lay_out(start->inner, outer->problem, outer->f, &start->memory);
    }
    return true;
}

outcome odl_begin_singular_start(pass *p, double anchor)
{
    const stepper *const st = &p->st;
    if (!provide_inner_pass(&p->start, st)) {
        return odl_fail_for_memory(st->report, st->x);
    }
    pass *const inner = p->start.inner;
    double *const zero = inner->st.fr.start.value;
    zero_values(zero, st->fr.n);
    odl_solution_clear(p->start.elements);
    odl_stepper_start(&inner->st, anchor, zero, st->x, 0);
    memcpy(inner->books.accounts, p->books.accounts, st->fr.n * sizeof(account));
    odl_pass_start(inner);

    inner->depth = p->depth + 1;
    inner->range = p->range;
    inner->longest = p->longest;
    inner->roughness = p->roughness;
    inner->checks = p->checks;
    inner->books.margin = p->books.margin;
    inner->books.elements = p->books.elements;
    for (size_t i = 0; i < st->fr.n; i++) {
        account *const a = &inner->books.accounts[i];
        *a = p->books.accounts[i];
        a->error = a->noise = 0;
    }
    p->start.under_way = true;
    return GOING;
}

void odl_end_singular_start(pass *p)
{
    stepper *const st = &p->st;
    const pass *const inner = p->start.inner;
    for (size_t i = 0; i < st->fr.n; i++) {
        account *const a = &p->books.accounts[i];
        a->norm = inner->books.accounts[i].norm;
        a->error += inner->books.accounts[i].error;
        a->noise = hypot(a->noise, inner->books.accounts[i].noise);
    }
    p->books.elements = inner->books.elements;
    p->roughness = inner->roughness;
    p->start.under_way = false;
    p->start.queued = odelet_element_count(p->start.elements);
    control_start(&st->control, isinf(st->x) ? 0 : 2 * fabs(inner->st.course.x0 - st->x));
}

outcome odl_next_reversed(pass *p)
{
    stepper *const st = &p->st;
    const element backward = odl_solution_element(p->start.elements, p->start.queued - 1);
    odl_element_reverse(&backward, st->fr.n, &st->trial.e);
    memset(p->books.entries, 0, st->fr.n * sizeof(entry));
    st->now.ends_leg = p->start.queued == 1;
    return odl_element_is_ready(st);
}
