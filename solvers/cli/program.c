#include "program.h"

#include <stdlib.h>
#include <string.h>

/* Going backward through the sequence meets every user before what it uses. */
static void mark_dependencies(const model *system, bool *needed)
{
    for (size_t i = system->sequence_count; i-- > 0;) {
        if (!needed[system->sequence[i]]) {
            continue;
        }
        const span code = system->definitions[system->sequence[i]].code;
        for (size_t j = code.begin; j < code.end; j++) {
            if (system->code.items[j].op == OP_DEFINITION) {
                needed[system->code.items[j].index] = true;
            }
        }
    }
}

program program_for(const model *system, const size_t *wanted, size_t count)
{
    bool *needed = allocate(system->definition_count, sizeof *needed);
    for (size_t i = 0; i < count; i++) {
        needed[wanted[i]] = true;
    }
    mark_dependencies(system, needed);
    program plan = {.system = system,
                    .steps = allocate(system->sequence_count, sizeof *plan.steps),
                    .values = allocate(system->definition_count, sizeof *plan.values)};
    for (size_t i = 0; i < system->sequence_count; i++) {
        if (needed[system->sequence[i]]) {
            plan.steps[plan.step_count++] = system->sequence[i];
        }
    }
    free(needed);
    return plan;
}

program program_for_equations(const model *system)
{
    size_t *equations = allocate(system->definition_count, sizeof *equations);
    size_t count = 0;
    for (size_t i = 0; i < system->definition_count; i++) {
        if (system->definitions[i].order > 0) {
            equations[count++] = i;
        }
    }
    const program plan = program_for(system, equations, count);
    free(equations);
    return plan;
}

void program_free(program *plan)
{
    free(plan->steps);
    free(plan->values);
}

static void run(const program *plan, const code_inputs *inputs)
{
    const model *system = plan->system;
    for (size_t i = 0; i < plan->step_count; i++) {
        const size_t index = plan->steps[i];
        plan->values[index] = code_run(&system->code, system->definitions[index].code, inputs);
    }
}

void program_run_batch(const program *plan, const double *x, const double *y)
{
    run(plan, &(code_inputs){x, y, true, plan->values});
}

void program_run_point(const program *plan, double x, const double *y)
{
    run(plan, &(code_inputs){&x, y, false, plan->values});
}

void program_slopes(const program *plan, const double x[ODELET_BATCH],
                    const double y[][ODELET_BATCH], double dydx[][ODELET_BATCH])
{
    program_run_batch(plan, x, (const double *)y);
    for (size_t i = 0; i < plan->step_count; i++) {
        const definition *entry = &plan->system->definitions[plan->steps[i]];
        if (entry->order > 0) {
            const size_t last = entry->first_state + entry->order - 1;
            for (size_t state = entry->first_state; state < last; state++) {
                memcpy(dydx[state], y[state + 1], sizeof dydx[state]);
            }
            memcpy(dydx[last], plan->values[plan->steps[i]].lane, sizeof dydx[last]);
        }
    }
}
