/* Time and memory on problems with many unknowns. */
#include "comparison.h"
#include "large.h"
#include "sections.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const double target = 1e-8;
static const size_t sizes[] = {1000, 10000, 100000};
enum { LARGEST_FULL_SWEEP = 1000, LARGEST_QUICK_SIZE = 10000, LARGE_EVALUATION_LIMIT = 50000 };

/* A sweep at the next size covers this many half decades on either side of the last winner. */
enum { WINDOW = 2 };

typedef struct series {
    const char *name, *caption;
    ivp (*make)(size_t n, double *y0);
    const size_t *sizes;
    size_t size_count;
    bool stiff;
    double reference_rtol; /* as tight as CVODE gains from */
} series;

static void add_row(table *t, const ivp *problem, const entrant *by, const run *best,
                    const run *cvode)
{
    table_cell(t, "%zu", problem->n);
    table_cell(t, "%s", by->name);
    table_number(t, 1e-3 * microseconds(best));
    table_number(t, microseconds(cvode) / microseconds(best));
    if (best) {
        table_number(t, best->peak_heap > 0 ? 1e-6 * (double)best->peak_heap : NAN);
        table_cell(t, "%" PRIu64, best->evaluations);
        table_cell(t, "%" PRIu64, best->steps);
        table_cell(t, "%.0e", best->rtol);
        table_cell(t, "%.0e", best->error);
    }
    table_end_row(t);
}

static void race_one_size(table *t, race *r, const ivp *problem, double patience)
{
    r->problems[0] = problem;
    r->stop_early = problem->n > LARGEST_FULL_SWEEP;
    race_run(r, patience);
    const run *cvode = race_winner(r, 0, TEAM_CVODE, target);
    for (size_t e = 0; e < r->field.count; e++) {
        entrant *by = &r->field.entrants[e];
        const run *best = race_winner(r, 0, by->name, target);
        add_row(t, problem, by, best, cvode);
        const size_t step = best ? tolerance_step(best->rtol) : 0;
        by->sweep_from = step > WINDOW ? step - WINDOW : 0;
        by->sweep_past = step + WINDOW;
    }
    race_free(r);
    r->problems[0] = NULL;
}

static race series_race(const series *s)
{
    race r = {.problem_count = 1,
              .targets = {target},
              .target_count = 1,
              .evaluation_limit = LARGE_EVALUATION_LIMIT};
    if (s->stiff) {
        enter_bdf(&r.field);
    } else {
        enter_adams(&r.field);
        enter_runge_kutta(&r.field);
    }
    enter_odelet(&r.field, (odelet_settings){.batch = true});
    enter_odelet(&r.field, (odelet_settings){.batch = false});
    return r;
}

static void report_series(const options *chosen, const series *s)
{
    race r = series_race(s);
    const entrant *cvode = &r.field.entrants[0];
    table *t = table_new(s->name, s->caption);
    table_headings(t, "Unknowns|Solver|Time, ms|Speed-up over CVODE|Peak heap, MB|Evaluations|"
                      "Steps|rtol|Error");
    table_end_row(t);
    for (size_t i = 0; i < s->size_count; i++) {
        const size_t n = s->sizes[i];
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "%s_%zu", s->name, n);
        if (!options_select(chosen, name) || (chosen->quick && n > LARGEST_QUICK_SIZE)) {
            continue;
        }
        double *y0_and_reference = allocate(2 * n, sizeof *y0_and_reference);
        ivp problem = s->make(n, y0_and_reference);
        problem.name = name;
        make_reference(&problem, cvode, s->reference_rtol, y0_and_reference + n);
        if (!reference_resolves(&problem, target)) {
            die("the reference for %s has only %d digits", name, problem.reference_digits);
        }
        race_one_size(t, &r, &problem, options_patience(chosen, 2.0 + 6e-5 * (double)n));
        free(y0_and_reference);
    }
    table_finish(t);
}

void report_diffusion(const options *chosen)
{
    report_series(chosen, &(series){"diffusion", "The one-dimensional Brusselator:",
                                    diffusion_problem, sizes, LENGTH(sizes), true, 1e-13});
}

void report_bodies(const options *chosen)
{
    const size_t n = BODY_UNKNOWNS;
    report_series(chosen,
                  &(series){"bodies", "Gravitating bodies:", bodies_problem, &n, 1, false, 1e-15});
}

void report_lorenz96(const options *chosen)
{
    report_series(chosen, &(series){"lorenz96", "Lorenz-96:", lorenz96_problem, sizes,
                                    LENGTH(sizes), false, 1e-15});
}
