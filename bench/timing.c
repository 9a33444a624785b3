#include "timing.h"

#include <math.h>
#include <time.h>

/* A short job is repeated for this long, to refill the caches that the others have emptied. */
static const double turn_seconds = 3e-4;

static double read_clock(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double processor_time(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

/* On a busy machine a long call never escapes the scheduler while a short one does, which would
 * flatter the faster solver. So the processor time, too slow to read for each call, caps the
 * result. */
static void take_turn(const job *turn)
{
    const double processor_start = processor_time(), start = now();
    size_t calls = 0;
    double before = start;
    do {
        turn->call(turn->argument);
        const double after = now();
        *turn->seconds = fmin(*turn->seconds, after - before);
        before = after;
        calls++;
    } while (before - start < turn_seconds);
    const double processor_seconds = processor_time() - processor_start;
    *turn->seconds = fmin(*turn->seconds, processor_seconds / (double)calls);
}

void time_jobs(const job *jobs, size_t count, double patience)
{
    const double start = now();
    do {
        for (size_t i = 0; i < count; i++) {
            take_turn(&jobs[i]);
        }
    } while (count > 0 && now() - start < patience);
}
