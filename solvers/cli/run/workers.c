#define _GNU_SOURCE /* for sched_getaffinity */
#include "workers.h"

#include "base/interrupts.h"
#include "integrate.h"
#include "output/table.h"
#include "solve.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    /* What a main thread usually has, and so what LAPACK is written for. */
    STACK_BYTES = 8 << 20,
    MOST_HELD_BYTES = 64 << 20 /* of rows that wait for an earlier curve */
};

typedef struct worker {
    engine runner;
    pthread_t thread;
    bool has_thread;
} worker;

static void *work(void *argument)
{
    engine *runner = argument;
    size_t curve = 0;
    while (relay_take(runner->queue, &curve)) {
        if (engine_begin_curve(runner, curve)) {
            (runner->job->is_integral ? integrate_curve : solve_curve)(runner);
        }
        engine_end_curve(runner);
    }
    return NULL;
}

/* Those that the command may run on, which taskset or a batch system can make fewer. */
static size_t usable_cores(void)
{
#if defined(CPU_COUNT)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (size_t)CPU_COUNT(&allowed);
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

static bool start_thread(worker *helper)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    const bool started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                         pthread_create(&helper->thread, &attributes, work, &helper->runner) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

/* The caller is the first worker. If a thread cannot be had, the others do its share. */
static void run_workers(worker *workers, size_t count)
{
    hold_interrupts(true);
    for (size_t i = 1; i < count; i++) {
        workers[i].has_thread = start_thread(&workers[i]);
    }
    hold_interrupts(false);
    work(&workers[0].runner);
    for (size_t i = 1; i < count; i++) {
        if (workers[i].has_thread) {
            pthread_join(workers[i].thread, NULL);
        }
    }
}

static void write_header(const task *job, destination *out)
{
    byte_list header = {0};
    append_header(job, &header);
    destination_write(out, &header);
    free(header.items);
}

bool run_curves(const task *job, destination *out, figure *picture)
{
    const size_t cores = usable_cores();
    const size_t count = job->curve_count < cores ? job->curve_count : cores;
    relay *queue = relay_new(out, job->curve_count, MOST_HELD_BYTES, job->variable);
    worker *workers = allocate(count, sizeof *workers);
    for (size_t i = 0; i < count; i++) {
        engine_open(&workers[i].runner, job, queue, picture);
    }
    write_header(job, out);
    run_workers(workers, count);
    picture->shown_curves = wants_plot(job) ? relay_taken_count(queue) : 0;
    relay_free(queue);

    statistics totals = {0};
    bool solved = true;
    for (size_t i = 0; i < count; i++) {
        statistics_add(&totals, &workers[i].runner.totals);
        solved = solved && !workers[i].runner.has_failed;
        engine_close(&workers[i].runner);
    }
    free(workers);
    if (has_option(job, OPTION_STATS)) {
        destination_flush(out);
        statistics_print(&totals, job->is_integral);
    }
    return solved;
}
