/* odelet_solve_ensemble on one thread and on two. */
#include "ivp.h"
#include "report.h"
#include "sections.h"
#include "timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MEMBERS = 10000, UNKNOWNS = 4, MOST_THREADS = 2 };

/* Short runs can be repeated often enough for each side to meet a quiet moment. */
#define ONE_ORBIT 6.283185307179586

typedef struct ensemble {
    const ivp *orbit;
    size_t threads;
    double y0[MEMBERS][UNKNOWNS], y1[MEMBERS][UNKNOWNS];
    double seconds;
} ensemble;

/* The orbits come in order of eccentricity, and so of cost: an even split would be unbalanced. */
static void launch_orbits(ensemble *e)
{
    for (size_t m = 0; m < MEMBERS; m++) {
        const double nearest = pow(1e-3, (double)m / MEMBERS); /* 1 - eccentricity */
        e->y0[m][0] = nearest;
        e->y0[m][3] = sqrt((2.0 - nearest) / nearest);
    }
}

static void solve_members(void *argument)
{
    ensemble *e = argument;
    odelet_solver *s = odelet_new_batch(UNKNOWNS, e->orbit->batch, NULL);
    const odelet_status status =
        odelet_solve_ensemble(s, MEMBERS, NULL, 0, (const double *)e->y0, ONE_ORBIT,
                              (double *)e->y1, NULL, NULL, e->threads);
    if (status != ODELET_OK) {
        die("the ensemble failed: %s", odelet_message(s));
    }
    odelet_free(s);
}

static bool same_results(const ensemble *a, const ensemble *b)
{
    return memcmp((const char *)a->y1, (const char *)b->y1, sizeof a->y1) == 0;
}

void report_ensemble(const options *chosen)
{
    const ivp *orbit = ivp_named("kepler");
    if (!options_select(chosen, orbit->name)) {
        return;
    }
    ensemble *runs = allocate(MOST_THREADS, sizeof *runs);
    job jobs[MOST_THREADS];
    for (size_t i = 0; i < MOST_THREADS; i++) {
        runs[i].orbit = orbit;
        runs[i].threads = i + 1;
        runs[i].seconds = INFINITY;
        launch_orbits(&runs[i]);
        jobs[i] = (job){solve_members, &runs[i], &runs[i].seconds};
    }
    time_jobs(jobs, MOST_THREADS, options_patience(chosen, 12.0));

    table *t = table_new("ensemble", "An ensemble of 10,000 orbits:");
    table_headings(t, "Threads|Time, ms|Speed-up|Same bits as one thread");
    table_end_row(t);
    for (size_t i = 0; i < MOST_THREADS; i++) {
        table_cell(t, "%zu", runs[i].threads);
        table_number(t, 1e3 * runs[i].seconds);
        table_number(t, runs[0].seconds / runs[i].seconds);
        table_cell(t, "%s", same_results(&runs[0], &runs[i]) ? "yes" : "no");
        table_end_row(t);
    }
    table_finish(t);
    free(runs);
}
