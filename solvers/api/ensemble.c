/* Many runs on threads. Each member is an ordinary solve from a clean start, so its result does
 * not depend on the thread that takes it. */
#define _GNU_SOURCE /* for sched_getaffinity */
#include "solver.h"

#include "arguments.h"
#include "scalar/environment.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_THREADS = 1024 };
/* Neighbours share cache lines, so a thread takes several, but few enough to end together. */
enum { LARGEST_CHUNK = 16, CHUNKS_PER_THREAD = 256 };
/* What a main thread usually has, and so what callbacks and LAPACK are written for. Some systems
 * give a new thread a sixty-fourth of it. */
#define LEAST_STACK ((size_t)8 << 20)

typedef struct {
    const problem *problem;
    supervision user;
    size_t members, chunk;
    void *const *data;
    double x0, x1;
    const double *y0;
    double *y1, *x_end;
    odelet_status *status;
    /* Or else the user solves each member, with a copy of this solver. */
    odelet_member solve;
    void *context;
    const odelet_solver *original;
    atomic_size_t next; /* members are handed out as threads come free, since their costs differ */
} ensemble;

typedef struct {
    ensemble *shared;
    run *run; /* or else the solver */
    odelet_solver *solver;
    pthread_t thread;
    bool started;
    uint64_t counts[COUNTERS];
    size_t first_failed;
    report failure;
} worker;

/* Sets the report unless the member succeeds, and returns the x that it has reached. */
static double run_member(worker *w, size_t m, report *result)
{
    const ensemble *const e = w->shared;
    const size_t n = e->problem->n;
    if (odl_check_arguments(e->problem, e->x0, e->y0 + m * n, e->x1, result) == FAILED) {
        copy_values(e->y1 + m * n, e->y0 + m * n, n);
        return e->x0;
    }
    odl_run_start(w->run, e->data ? e->data[m] : e->problem->data, e->x0, e->y0 + m * n, e->x1);
    if (odl_run_to(w->run, e->x1, e->y1 + m * n, NULL) == FAILED) {
        *result = *odl_run_report(w->run);
    }
    for (size_t c = 0; c < COUNTERS; c++) {
        w->counts[c] += odl_run_count(w->run, (odelet_counter)c);
    }
    return odl_run_x(w->run);
}

static double hand_member_over(worker *w, size_t m, report *result)
{
    odelet_solver *const own = w->solver;
    own->report.status = ODELET_OK;
    const odelet_status status = w->shared->solve(own, m, w->shared->context);
    if (status < 0 && status == own->report.status) {
        *result = own->report;
    } else if (status < 0) {
        odl_fail(result, status, NAN, "its callback returned %d", (int)status);
    }
    for (size_t c = 0; c < COUNTERS; c++) {
        w->counts[c] += odelet_count(own, (odelet_counter)c);
    }
    const double x = odelet_x(own);
    odl_drop_run(own, NAN); /* not even a restart may learn from another member */
    return x;
}

static void solve_member(worker *w, size_t m)
{
    const ensemble *const e = w->shared;
    report result;
    result.status = ODELET_OK;
    const double x = (e->solve ? hand_member_over : run_member)(w, m, &result);
    if (e->status) {
        e->status[m] = result.status;
    }
    if (e->x_end) {
        e->x_end[m] = x;
    }
    if (result.status < 0 && m < w->first_failed) {
        w->first_failed = m;
        w->failure = result;
    }
}

static void *work(void *argument)
{
    worker *const w = argument;
    ensemble *const e = w->shared;
    size_t first = 0;
    while ((first = atomic_fetch_add(&e->next, e->chunk)) < e->members) {
        for (size_t m = first; m < fewer(first + e->chunk, e->members); m++) {
            solve_member(w, m);
        }
    }
    return NULL;
}

/* Those that the caller may run on: an MPI rank is often pinned to a few. */
static size_t usable_cores(void)
{
#if defined(CPU_COUNT)
    cpu_set_t allowed[8]; /* one holds 1,024 cores, and the kernel may know of more */
    if (sched_getaffinity(0, sizeof allowed, allowed) == 0) {
        return (size_t)CPU_COUNT_S(sizeof allowed, allowed);
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

static bool start_thread(worker *w)
{
    pthread_attr_t attributes;
    size_t stack = 0;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    const bool started =
        pthread_attr_getstacksize(&attributes, &stack) == 0 &&
        (stack >= LEAST_STACK || pthread_attr_setstacksize(&attributes, LEAST_STACK) == 0) &&
        pthread_create(&w->thread, &attributes, work, w) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static bool equip(worker *w, ensemble *e)
{
    *w = (worker){.shared = e, .first_failed = SIZE_MAX};
    w->solver = e->solve ? odl_copy_solver(e->original) : NULL;
    w->run = e->solve ? NULL : odl_run_new(e->problem, &e->user);
    return w->solver || w->run;
}

/* The caller is the first worker. If a thread or its memory cannot be had, the others do its share.
 * New threads inherit the caller's floating-point modes. Returns the number of workers. */
static size_t run_workers(ensemble *e, worker *workers, size_t count)
{
    size_t made = 0;
    while (made < count && equip(&workers[made], e)) {
        made++;
    }
    if (made == 0) {
        return 0;
    }
    if (workers[0].run) {
        e->problem = odl_run_problem(workers[0].run); /* which no setter can reach */
    }
    for (size_t k = 1; k < made; k++) {
        workers[k].started = start_thread(&workers[k]);
    }
    work(&workers[0]);
    for (size_t k = made; k-- > 0;) {
        if (workers[k].started) {
            pthread_join(workers[k].thread, NULL);
        }
        odl_run_free(workers[k].run);
        odelet_free(workers[k].solver);
    }
    return made;
}

static odelet_status summarise(odelet_solver *s, const worker *workers, size_t count)
{
    const worker *earliest = &workers[0];
    for (size_t k = 0; k < count; k++) {
        for (size_t c = 0; c < COUNTERS; c++) {
            s->summary.counts[c] += workers[k].counts[c];
        }
        earliest = workers[k].first_failed < earliest->first_failed ? &workers[k] : earliest;
    }
    s->report.status = earliest->failure.status;
    if (s->report.status != ODELET_OK) {
        (void)snprintf(s->report.message, sizeof s->report.message, "member %zu: %.280s",
                       earliest->first_failed, earliest->failure.message);
    }
    return s->report.status;
}

static odelet_status fail_all_for_memory(odelet_solver *s, const ensemble *e)
{
    if (e->y1) {
        copy_values(e->y1, e->y0, e->members * s->problem.n);
    }
    for (size_t m = 0; m < e->members; m++) {
        if (e->status) {
            e->status[m] = ODELET_NO_MEMORY;
        }
        if (e->x_end) {
            e->x_end[m] = e->x0;
        }
    }
    return odl_refuse(s, ODELET_NO_MEMORY, "no room for the ensemble's solvers");
}

static odelet_status share_out(odelet_solver *s, ensemble *e, size_t threads)
{
    odl_drop_run(s, NAN);
    s->report.status = ODELET_OK;
    if (e->members == 0) {
        return ODELET_OK;
    }
    const size_t count =
        fewer(fewer(threads > 0 ? threads : usable_cores(), e->members), MOST_THREADS);
    e->chunk = fewer(1 + e->members / (CHUNKS_PER_THREAD * count), LARGEST_CHUNK);
    worker *const workers = malloc(count * sizeof *workers);
    environment modes;
    enter_environment(&modes);
    const size_t made = workers ? run_workers(e, workers, count) : 0;
    leave_environment(&modes);
    const odelet_status result = made > 0 ? summarise(s, workers, made) : fail_all_for_memory(s, e);
    free(workers);
    return result;
}

odelet_status odelet_solve_ensemble(odelet_solver *s, size_t members, void *const *data, double x0,
                                    const double *y0, double x1, double *y1, double *x_end,
                                    odelet_status *status, size_t threads)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (members > PTRDIFF_MAX / sizeof(double) / s->problem.n) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%zu members are too many", members);
    }
    if (members > 0 && (!y0 || !y1)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array %s is NULL", y0 ? "y1" : "y0");
    }
    if (column_count(&s->problem) > 0) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT,
                          "this call has no sensitivities; use odelet_run_ensemble");
    }
    if (odl_prepare_system(&s->problem, &s->report) == FAILED) {
        return ODELET_BAD_ARGUMENT;
    }
    problem unchecked = s->problem; /* no member has a report */
    unchecked.checks_error = false;
    ensemble e = {.problem = &unchecked,
                  .user = s->user,
                  .members = members,
                  .data = data,
                  .x0 = x0,
                  .x1 = x1,
                  .y0 = y0};
    e.y1 = y1;
    e.x_end = x_end;
    e.status = status;
    return share_out(s, &e, threads);
}

odelet_status odelet_run_ensemble(odelet_solver *s, size_t members, odelet_member solve, void *data,
                                  size_t threads)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (!solve || members > PTRDIFF_MAX) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%s",
                          solve ? "the members are too many" : "the members' callback is NULL");
    }
    if (s->problem.parameter_count > 0) {
        return odl_refuse(
            s, ODELET_BAD_ARGUMENT,
            "threads cannot share an array of parameters; let each member set its own");
    }
    ensemble e = {.members = members, .solve = solve, .context = data, .original = s};
    return share_out(s, &e, threads);
}
