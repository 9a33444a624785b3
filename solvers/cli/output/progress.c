#include "progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double QUIET_SECONDS = 1; /* a shorter run shows no bar */
enum { BAR_COLUMNS = 30 };

double seconds_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

progress progress_start(const char *variable)
{
    return (progress){
        .variable = variable, .has_terminal = isatty(STDERR_FILENO) != 0, .started = seconds_now()};
}

void progress_draw(progress *bar, double done, double x)
{
    if (!bar->has_terminal || seconds_now() - bar->started < QUIET_SECONDS) {
        return;
    }
    fputc('\r', stderr);
    if (!isnan(done)) {
        char cells[BAR_COLUMNS + 1] = {0};
        for (int i = 0; i < BAR_COLUMNS; i++) {
            cells[i] = i + 1 <= done * BAR_COLUMNS ? '#' : '.';
        }
        fprintf(stderr, "[%s] %3.0f%%  ", cells, floor(100 * done));
    }
    fprintf(stderr, "%s = %.6g\033[K", bar->variable, x);
    bar->is_drawn = true;
}

void progress_erase(progress *bar)
{
    if (bar->is_drawn) {
        fputs("\r\033[K", stderr);
        bar->is_drawn = false;
    }
}
