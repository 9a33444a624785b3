#include "timing.h"

#include <math.h>
#include <time.h>

/* A short job is repeated for this long, to refill the caches that the others have emptied. */
static const double turn_seconds = 3e-4;

double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void take_turn(const job *turn)
{
    const double start = now();
    for (double before = start; before - start < turn_seconds;) {
        turn->call(turn->argument);
        const double after = now();
        *turn->seconds = fmin(*turn->seconds, after - before);
        before = after;
    }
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
