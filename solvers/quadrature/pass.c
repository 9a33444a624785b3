#include "pass.h"

void odl_pass_lay_out(pass *p, const problem *spec, rhs *f, arena *memory)
{
    /* There are no sweeps to slow down, so a higher order than an ODE's pays. */
    odl_stepper_lay_out(&p->st, spec, f, spec->nodes > 0 ? spec->nodes : 2 * LANES, memory);
    odl_ledger_lay_out(&p->books, &p->st, memory);
    odl_judge_lay_out(&p->judge, &p->st, &p->books, memory);
    odl_locator_lay_out(&p->locator, &p->st, memory);
    odl_searcher_lay_out(&p->searcher, &p->st, memory);
    p->overflow = (overflow_check){.st = &p->st, .f = arena_doubles(memory, spec->n)};
    odl_approach_lay_out(&p->approach, &p->books, memory);
    odl_lookahead_lay_out(&p->lookahead, spec->n, memory);
    odl_oscillation_lay_out(&p->oscillation, &p->approach, memory);
}

void odl_pass_release(pass *p)
{
    if (p->start.inner) {
        odl_pass_release(p->start.inner);
    }
    free(p->start.inner);
    free(p->start.memory.memory);
    odelet_solution_free(p->start.elements);
    odelet_solution_free(p->approach.path);
}

void odl_pass_start(pass *p)
{
    for (size_t i = 0; i < p->st.fr.n; i++) {
        account *const a = &p->books.accounts[i];
        *a = (account){.scale = fabs(p->st.fr.start.value[i]),
                       .target = a->target,
                       .target_norm = a->target_norm};
    }
    p->books.elements = 0;
    p->books.slack = 1;
    p->judge.blurred = false;
    p->roughness = 0;
    p->wanted = p->st.course.x1;
    odl_pass_restart(p);
}

void odl_pass_restart(pass *p)
{
    course *const c = &p->st.course;
    p->approach.now.active = false;
    p->start.under_way = false;
    p->start.queued = 0;
    p->checks.count = 0;
    /* Every infinite range has a finite part, and 0 is where f is likeliest to matter. */
    if (isinf(c->x1 - c->x0)) {
        odl_add_stop(c, p->st.x, 0, true);
    }
}

outcome odl_element_is_ready(stepper *st)
{
    const frame *const fr = &st->fr;
    for (size_t i = 0; i < fr->n; i++) {
        st->trial.e.start[i] = fr->start.value[i];
        step_value(fr, i, odl_element_rise(&st->trial.e, i, 2));
    }
    return READY;
}
