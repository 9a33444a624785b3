#include "progress.h"

#include <math.h>
#include <time.h>
#include <unistd.h>

static const double QUIET_SECONDS = 1;     /* a shorter run shows no bar */
static const double REFRESH_SECONDS = 0.1; /* looks continuous and costs nothing */
enum { BAR_COLUMNS = 30 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

progress progress_start(const task *job)
{
    const double started = now();
    return (progress){.job = job,
                      .has_terminal = isatty(STDERR_FILENO) != 0,
                      .shares_terminal = isatty(STDOUT_FILENO) != 0,
                      .started = started,
                      .refreshed = started};
}

static void draw(progress *bar, double x)
{
    const task *job = bar->job;
    fputc('\r', stderr);
    if (isfinite(job->to - job->from)) {
        const double of_curve = fmin(fmax((x - job->from) / (job->to - job->from), 0), 1);
        const double done = ((double)bar->curve + of_curve) / (double)job->system.curve_count;
        char cells[BAR_COLUMNS + 1] = {0};
        for (int i = 0; i < BAR_COLUMNS; i++) {
            cells[i] = i + 1 <= done * BAR_COLUMNS ? '#' : '.';
        }
        fprintf(stderr, "[%s] %3.0f%%  ", cells, floor(100 * done));
    }
    fprintf(stderr, "%s = %.6g\033[K", job->variable.items, x);
    bar->is_drawn = true;
}

void progress_update(progress *bar, double x)
{
    const double time = now();
    if (time - bar->refreshed < REFRESH_SECONDS) {
        return;
    }
    bar->refreshed = time;
    fflush(stdout);
    if (bar->has_terminal && time - bar->started > QUIET_SECONDS) {
        draw(bar, x);
    }
}

void progress_erase(progress *bar)
{
    if (bar->is_drawn) {
        fputs("\r\033[K", stderr);
        bar->is_drawn = false;
    }
}

void progress_make_room(progress *bar)
{
    if (bar->shares_terminal) {
        progress_erase(bar);
    }
}
