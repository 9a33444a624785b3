/* A solver's lifetime, its workspace, and what it reports. */
#include "solver.h"

#include "events.h"
#include "quadrature/integral.h"

#define DEFAULT_RTOL 1e-9
#define DEFAULT_ATOL 1e-12
/* LAPACK counts in int, and no array size may overflow. */
#define MOST_COMPONENTS fewer(INT32_MAX / 4, SIZE_MAX / 8192)

static odelet_solver *create(size_t n, odelet_rhs point, odelet_rhs_batch batch, void *data)
{
    if (n == 0 || n > MOST_COMPONENTS || (!point && !batch)) {
        return NULL;
    }
    odelet_solver *const s = malloc(sizeof *s + n * sizeof(double));
    if (!s) {
        return NULL;
    }
    *s = (odelet_solver){.set = {.n = n,
                                 .point = point,
                                 .batch = batch,
                                 .data = data,
                                 .atol = (double *)(s + 1),
                                 .shape = odl_dense_shape(n)},
                         .x_out = NAN};
    odl_find_kernels(ODELET_KERNEL_BEST, &s->set.kernel);
    odelet_set_tolerance(s, DEFAULT_RTOL, DEFAULT_ATOL);
    return s;
}

odelet_solver *odelet_new(size_t n, odelet_rhs f, void *data)
{
    return create(n, f, NULL, data);
}

odelet_solver *odelet_new_batch(size_t n, odelet_rhs_batch f, void *data)
{
    return create(n, NULL, f, data);
}

odelet_solver *odl_clone(const odelet_solver *s)
{
    odelet_solver *const copy = malloc(sizeof *copy);
    if (copy) {
        *copy = (odelet_solver){.set = s->set, .borrows_settings = true, .x_out = NAN};
    }
    return copy;
}

void odelet_free(odelet_solver *s)
{
    if (!s) {
        return;
    }
    odl_release_workspace(s);
    if (!s->borrows_settings) {
        free(s->set.stops);
        free(s->set.non_negative);
        free(s->set.events);
    }
    free(s);
}

static state lay_out_state(arena *memory, size_t n)
{
    double *const value = arena_doubles(memory, n);
    double *const carry = arena_doubles(memory, n);
    return (state){value, carry, arena_doubles(memory, n)};
}

static void lay_out_element(solved_element *solved, arena *memory, size_t n, size_t stride)
{
    solved->e.stride = stride;
    solved->e.start = arena_doubles(memory, n);
    solved->e.slope = arena_doubles(memory, n);
    solved->e.B = arena_doubles(memory, n * stride);
    solved->sizes = arena_doubles(memory, stride);
}

static void lay_out(odelet_solver *s)
{
    arena *const memory = &s->memory;
    const size_t n = s->set.n;
    const size_t stride = s->memory_blocks * LANES;
    s->fr.n = n;
    s->fr.atol = arena_doubles(memory, n);
    s->own_atol = arena_doubles(memory, n);
    s->pinned = arena_take(memory, n, sizeof(bool));
    s->open_slope = arena_doubles(memory, n);
    s->fr.weight = arena_doubles(memory, n);
    s->fr.start = lay_out_state(memory, n);
    s->fr.end = lay_out_state(memory, n);
    s->fr.X = arena_doubles(memory, stride);
    s->fr.Y = arena_doubles(memory, n * stride);
    s->fr.F = arena_doubles(memory, n * stride);
    s->fr.order = arena_take(memory, n, sizeof(chain_link));
    s->link_table = arena_take(memory, 2 * n, sizeof(size_t));
    lay_out_element(&s->trial, memory, n, stride);
    lay_out_element(&s->accepted, memory, n, stride);
    s->points = arena_doubles(memory, 2 * n * LANES);
    s->probe = arena_doubles(memory, PROBE_VECTORS * n);
    s->events.each = odl_events_lay_out(s->set.event_count, memory);
    s->integral = s->set.y_independent ? odl_integral_lay_out(n, memory) : NULL;
}

bool odl_provide_workspace(odelet_solver *s)
{
    if (s->memory.memory && s->memory_blocks == s->table->nodes.blocks) {
        return true;
    }
    odl_release_workspace(s);
    s->memory_blocks = s->table->nodes.blocks;
    lay_out(s);
    if (!arena_allocate(&s->memory)) {
        return false;
    }
    lay_out(s);
    /* Lanes that a point callback never fills still pass through the vector arithmetic. */
    zero_values(s->fr.F, s->set.n * s->memory_blocks * LANES);
    zero_values(s->points + s->set.n * LANES, s->set.n * LANES);
    return true;
}

void odl_release_workspace(odelet_solver *s)
{
    if (s->integral) {
        odl_integral_release(s->integral);
        s->integral = NULL;
    }
    free(s->memory.memory);
    free(s->newton.memory.memory);
    s->memory = (arena){0};
    s->newton.memory = (arena){0};
    s->running = false;
}

double odelet_x(const odelet_solver *s)
{
    return s ? s->x_out : (double)NAN;
}

uint64_t odelet_count(const odelet_solver *s, odelet_counter counter)
{
    return s && (size_t)counter <= ODELET_EVENT_HITS ? s->counts[counter] : 0;
}

double odelet_error_estimate(const odelet_solver *s, size_t component)
{
    return s && s->integral && component < s->set.n ? odl_integral_error(s, component)
                                                    : (double)NAN;
}

const char *odelet_version(void)
{
    return ODELET_VERSION;
}
