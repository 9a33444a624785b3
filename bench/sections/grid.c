/* Time and memory on two-dimensional reaction-diffusion, where both solvers are told the same. */
#include "grid.h"
#include "comparison.h"
#include "sections.h"

#include <math.h>
#include <stdlib.h>

static const double target = 1e-5;
static const double reference_rtol = 1e-9, check_rtol = 1e-12;
static const size_t sides[] = {64, 128, 256};
enum { REFERENCE_DIGITS = 7, LARGEST_FACTORISED_SIDE = 128 };

static const char *const hint_names[GRID_HINTS] = {"nothing", "preconditioner", "pattern"};

/* The solvers that are given one hint, from size to size. */
typedef struct series {
    lineup field;
    entrant leanest; /* of CVODE's */
    bool has_swept;
} series;

static series series_new(grid_hint given)
{
    series s = {.has_swept = false};
    if (given == GRID_PATTERN) {
        enter_klu(&s.field);
    } else {
        enter_gmres(&s.field, given == GRID_PRECONDITIONER);
    }
    for (size_t e = 0; e < s.field.count; e++) {
        s.field.entrants[e].sweep_from = tolerance_step(target); /* CVODE's errors exceed rtol */
    }
    if (s.field.count > 0) {
        s.leanest = s.field.entrants[0];
        enter_odelet(&s.field, (odelet_settings){.batch = false});
        enter_odelet(&s.field, (odelet_settings){.batch = true});
    }
    return s;
}

/* ---- The reference. CVODE would take many minutes over it at the largest size. ---- */

static double *reference_new(ivp *problem)
{
    lineup odelet = {.count = 0};
    enter_odelet(&odelet, (odelet_settings){.batch = true});
    double *reference = outputs_new(problem);
    solve_or_die(problem, odelet.entrants, reference_rtol, reference);
    problem->reference = reference;
    problem->reference_digits = REFERENCE_DIGITS;
    return reference;
}

static grid *grid_or_die(size_t side)
{
    grid *g = grid_new(side);
    if (!g) {
        die("out of memory");
    }
    return g;
}

/* Returns its distance from CVODE's at the smallest size. */
static double check_reference(void)
{
    grid *g = grid_or_die(sides[0]);
    ivp problem = grid_problem(g);
    double *reference = reference_new(&problem);
    lineup cvode = {.count = 0};
    enter_gmres(&cvode, false);
    const double distance = run_measure(&problem, cvode.entrants, check_rtol, UINT64_MAX).error;
    if (distance > pow(10.0, -REFERENCE_DIGITS)) {
        die("the reference for the grid is %.0e away from CVODE's", distance);
    }
    free(reference);
    grid_free(g);
    return distance;
}

/* ---- The races ---- */

static double megabytes(const run *one)
{
    return one && one->peak_heap > 0 ? 1e-6 * (double)one->peak_heap : NAN;
}

/* Heaps are compared with that of CVODE's leanest configuration, since its fastest may hold vectors
 * that it hardly uses. It allocates all in its first steps. */
static double least_cvode_heap(const series *s, const ivp *problem)
{
    enum { FIRST_EVALUATIONS = 20 };
    const run start = run_measure(problem, &s->leanest, target, FIRST_EVALUATIONS);
    return megabytes(&start);
}

static void add_row(table *t, const race *r, grid_hint given, const char *team, double least_heap)
{
    const run *best = race_winner(r, 0, team, target);
    const run *cvode = race_winner(r, 0, TEAM_CVODE, target);
    table_cell(t, "%zu", r->problems[0]->n);
    table_cell(t, "%s", hint_names[given]);
    table_cell(t, "%s", best ? best->by->name : team);
    table_number(t, 1e-6 * microseconds(best));
    table_number(t, microseconds(cvode) / microseconds(best));
    table_number(t, megabytes(best));
    table_number(t, megabytes(best) / least_heap);
    if (best) {
        table_cell(t, "%.0e", best->rtol);
        table_cell(t, "%.0e", best->error);
    }
    table_end_row(t);
}

static void add_rows(table *t, const race *r, grid_hint given, double least_heap)
{
    add_row(t, r, given, TEAM_CVODE, least_heap);
    for (size_t e = 0; e < r->field.count; e++) {
        if (r->field.entrants[e].solve == solve_with_odelet) {
            add_row(t, r, given, r->field.entrants[e].team, least_heap);
        }
    }
}

/* Only the first size gets a whole sweep. At the next, each entrant starts from the rtol that
 * served it here. After the second, only the fastest of each team goes on. */
static void prepare_next_size(series *s, const race *r)
{
    s->field.count = 0;
    for (size_t e = 0; e < r->field.count; e++) {
        entrant next = r->field.entrants[e];
        const run *best = race_winner(r, 0, next.name, target);
        if (best) {
            next.sweep_from = tolerance_step(best->rtol);
        }
        if (!r->frugal || best == race_winner(r, 0, next.team, target)) {
            s->field.entrants[s->field.count++] = next;
        }
    }
    s->has_swept = true;
}

static void race_one(table *t, series *s, const ivp *problem, grid_hint given, double patience)
{
    race r = {.problems = {problem},
              .problem_count = 1,
              .targets = {target},
              .target_count = 1,
              .field = s->field,
              .evaluation_limit = EVALUATION_LIMIT,
              .stop_early = true,
              .frugal = s->has_swept};
    race_run(&r, patience);
    char name[2 * NAME_BYTES];
    snprintf(name, sizeof name, "%s-runs", problem->name);
    race_write_runs(&r, name);
    add_rows(t, &r, given, least_cvode_heap(s, problem));
    prepare_next_size(s, &r);
    race_free(&r);
}

/* Names the problem, and returns whether it is to be run. */
static bool wanted(const options *chosen, size_t side, grid_hint given, char name[NAME_BYTES])
{
    snprintf(name, NAME_BYTES, "grid_%zu_%s", side, hint_names[given]);
    return options_select(chosen, name) && (!chosen->quick || side == sides[0]) &&
           (given != GRID_PATTERN || side <= LARGEST_FACTORISED_SIDE);
}

static void race_one_size(table *t, series all[GRID_HINTS], size_t side, const options *chosen)
{
    grid *g = grid_or_die(side);
    char name[NAME_BYTES];
    ivp problem = grid_problem(g);
    problem.name = name;
    double *reference = NULL;
    for (grid_hint given = GRID_NOTHING; given < GRID_HINTS; given++) {
        if (wanted(chosen, side, given, name) && all[given].field.count > 0) {
            reference = reference ? reference : reference_new(&problem);
            problem.hints = grid_hints(g, given);
            race_one(t, &all[given], &problem, given, options_patience(chosen, 3.0));
        }
    }
    free(reference);
    grid_free(g);
}

void report_grid(const options *chosen)
{
    series all[GRID_HINTS];
    for (grid_hint given = GRID_NOTHING; given < GRID_HINTS; given++) {
        all[given] = series_new(given);
    }
    char caption[256] = ""; /* written last, since the check is not worth making for no rows */
    table *t = table_new("grid", caption);
    table_headings(
        t, "Unknowns|Given|Solver|Time, s|Speed-up|Peak heap, MB|Over CVODE's least|rtol|Error");
    table_end_row(t);
    for (size_t i = 0; i < LENGTH(sides); i++) {
        race_one_size(t, all, sides[i], chosen);
    }
    if (!table_is_empty(t)) {
        snprintf(caption, sizeof caption,
                 "The two-dimensional Brusselator, to an error of %.0e. The reference is odelet's "
                 "own at rtol %.0e,\nwhich on the smallest grid is %.0e away from CVODE's at %.0e:",
                 target, reference_rtol, check_reference(), check_rtol);
    }
    table_finish(t);
}
