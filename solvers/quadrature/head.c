/* A singular or infinite start. A second solver integrates from a regular point back to it, which
 * makes it an end like any other, and its elements then enter the run in reverse. */
#include "driver.h"
#include "integral.h"
#include "watchdog.h"

static outcome prepare(odelet_solver *s, double anchor)
{
    integral_state *const in = s->integral;
    in->head = in->head ? in->head : odl_clone(s);
    in->head_elements = in->head_elements ? in->head_elements : odl_solution_new(s->set.n, NULL);
    if (!in->head || !in->head_elements) {
        return odl_fail_for_memory(s);
    }
    odelet_solver *const head = in->head;
    head->set = s->set;
    head->set.event_count = 0;
    head->set.first_step = 0;
    head->record = in->head_elements;

    double *const zero = probe_vector(s, 0);
    zero_values(zero, s->set.n);
    if (odl_begin_run(head, anchor, zero, s->x) == FAILED) {
        return odl_fail_for_memory(s);
    }
    head->watch.event_work = odl_work(s); /* one limit for both */
    head->watch.pace_work = head->watch.window_work = odl_work(s);

    integral_state *const inner = head->integral;
    inner->depth = in->depth + 1;
    inner->range = in->range;
    inner->longest = in->longest;
    inner->margin = in->margin;
    inner->roughness = in->roughness;
    inner->elements = in->elements;
    inner->witness_count = in->witness_count;
    copy_values(inner->witnesses, in->witnesses, in->witness_count);
    for (size_t i = 0; i < s->set.n; i++) {
        const account *const a = &in->accounts[i];
        inner->accounts[i] = (account){.scale = a->scale,
                                       .mass = a->mass,
                                       .glimpse = a->glimpse,
                                       .target = a->target,
                                       .target_mass = a->target_mass};
    }
    return GOING;
}

outcome odl_integrate_head(odelet_solver *s, double anchor)
{
    integral_state *const in = s->integral;
    if (prepare(s, anchor) == FAILED) {
        return FAILED;
    }
    odelet_solver *const head = in->head;
    const outcome result = odl_run_to(head, s->x);
    s->counts[ODELET_EVALUATIONS] += head->counts[ODELET_EVALUATIONS];
    s->counts[ODELET_REJECTIONS] += head->counts[ODELET_REJECTIONS];
    s->counts[ODELET_SWEEPS] += head->counts[ODELET_SWEEPS];
    if (result == FAILED) {
        s->failure = head->failure;
        memcpy(s->message, head->message, sizeof s->message);
        return FAILED;
    }
    const integral_state *const inner = head->integral;
    for (size_t i = 0; i < s->set.n; i++) {
        account *const a = &in->accounts[i];
        a->mass = inner->accounts[i].mass;
        a->error += inner->accounts[i].error;
        a->noise = hypot(a->noise, inner->accounts[i].noise);
    }
    in->elements = inner->elements;
    in->roughness = inner->roughness;
    in->queued = odelet_element_count(in->head_elements);
    s->control.h = isinf(s->x) ? 0 : 2 * fabs(anchor - s->x);
    return GOING;
}

outcome odl_next_from_head(odelet_solver *s)
{
    integral_state *const in = s->integral;
    const element backward = odl_solution_element(in->head_elements, in->queued - 1);
    odl_element_reverse(&backward, s->set.n, &s->trial.e);
    memset(in->entries, 0, s->set.n * sizeof *in->entries);
    s->now.ends_leg = in->queued == 1;
    return odl_integral_ready(s);
}
