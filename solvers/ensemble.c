/* Many runs on threads. Each member is an ordinary solve from a clean start, so its result does
 * not depend on the thread that takes it. */
#define _POSIX_C_SOURCE 200809L /* NOLINT: the name is POSIX's */
#include "solver.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { MOST_THREADS = 1024 };

typedef struct {
    size_t members, chunk;
    void *const *data;
    double x0, x1;
    const double *y0;
    double *y1, *x_end;
    odelet_status *status;
    atomic_size_t next; /* members are handed out as threads come free, since their costs differ */
} ensemble;

typedef struct {
    ensemble *shared;
    odelet_solver *solver;
    pthread_t thread;
    bool started;
    uint64_t counts[ODELET_EVENT_HITS + 1];
    size_t first_failed;
    odelet_status failure;
    char message[sizeof((odelet_solver *)NULL)->message];
} worker;

static void solve_member(worker *w, size_t m)
{
    const ensemble *const e = w->shared;
    odelet_solver *const s = w->solver;
    const size_t at = m * s->set.n;
    if (e->data) {
        s->set.data = e->data[m];
    }
    const odelet_status status = odelet_solve(s, e->x0, e->y0 + at, e->x1, e->y1 + at, NULL);
    const bool ran = status != ODELET_BAD_ARGUMENT;
    if (!ran) {
        copy_values(e->y1 + at, e->y0 + at, s->set.n);
    }
    if (e->status) {
        e->status[m] = status;
    }
    if (e->x_end) {
        e->x_end[m] = ran ? s->x_out : e->x0;
    }
    for (size_t c = 0; ran && c <= ODELET_EVENT_HITS; c++) {
        w->counts[c] += s->counts[c];
    }
    if (status < 0 && m < w->first_failed) {
        w->first_failed = m;
        w->failure = status;
        memcpy(w->message, s->message, sizeof w->message);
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

static size_t thread_count(size_t wanted, size_t members)
{
    const long cores = wanted > 0 ? 0 : sysconf(_SC_NPROCESSORS_ONLN);
    const size_t threads = wanted > 0 ? wanted : cores > 0 ? (size_t)cores : 1;
    return fewer(fewer(threads, members), MOST_THREADS);
}

/* The caller is the first worker. If a thread or its solver cannot be had, the others do its
 * share. */
static void run_workers(const odelet_solver *s, ensemble *e, worker *workers, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        workers[k] = (worker){.shared = e, .solver = odl_clone(s), .first_failed = SIZE_MAX};
        if (!workers[0].solver) {
            return;
        }
        workers[k].started = k > 0 && workers[k].solver &&
                             pthread_create(&workers[k].thread, NULL, work, &workers[k]) == 0;
    }
    work(&workers[0]);
    for (size_t k = 0; k < count; k++) {
        if (workers[k].started) {
            pthread_join(workers[k].thread, NULL);
        }
        odelet_free(workers[k].solver);
    }
}

static odelet_status summarise(odelet_solver *s, const worker *workers, size_t count)
{
    const worker *earliest = &workers[0];
    for (size_t k = 0; k < count; k++) {
        for (size_t c = 0; c <= ODELET_EVENT_HITS; c++) {
            s->counts[c] += workers[k].counts[c];
        }
        earliest = workers[k].first_failed < earliest->first_failed ? &workers[k] : earliest;
    }
    if (earliest->failure != ODELET_OK) {
        (void)snprintf(s->message, sizeof s->message, "member %zu: %.280s", earliest->first_failed,
                       earliest->message);
    }
    return earliest->failure;
}

static odelet_status fail_all_for_memory(odelet_solver *s, const ensemble *e)
{
    copy_values(e->y1, e->y0, e->members * s->set.n);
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

odelet_status odelet_solve_ensemble(odelet_solver *s, size_t members, void *const *data, double x0,
                                    const double *y0, double x1, double *y1, double *x_end,
                                    odelet_status *status, size_t threads)
{
    if (!s) {
        return ODELET_BAD_ARGUMENT;
    }
    if (members > PTRDIFF_MAX / sizeof(double) / s->set.n) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "%zu members are too many", members);
    }
    if (members > 0 && (!y0 || !y1)) {
        return odl_refuse(s, ODELET_BAD_ARGUMENT, "the array %s is NULL", y0 ? "y1" : "y0");
    }
    s->running = false;
    s->message[0] = '\0';
    memset(s->counts, 0, sizeof s->counts);
    if (members == 0) {
        return ODELET_OK;
    }
    const size_t count = thread_count(threads, members);
    /* Neighbours share cache lines, so a thread takes several, but few enough to end together. */
    const size_t chunk = fewer(1 + members / (256 * count), 16);
    ensemble e = {.members = members, .chunk = chunk, .data = data, .x0 = x0, .x1 = x1, .y0 = y0};
    e.y1 = y1;
    e.x_end = x_end;
    e.status = status;
    worker *const workers = malloc(count * sizeof *workers);
    if (workers) {
        run_workers(s, &e, workers, count);
    }
    const odelet_status result = atomic_load(&e.next) > 0 && workers ? summarise(s, workers, count)
                                                                     : fail_all_for_memory(s, &e);
    free(workers);
    return result;
}
