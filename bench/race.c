#include "race.h"

#include "report.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SWEEP_STEPS = 31 }; /* rtol from 1e-1 to 1e-16 */

/* Time follows the count of evaluations closely. A run that needs this many times the fewest of its
 * sweep cannot be the fastest, and is not timed again. */
static const double contention_margin = 1.5;

const double usual_tolerances[USUAL_TOLERANCES] = {1e-4, 1e-6, 1e-8};

enum { PATH_POINTS = 100 };
/* An ignition amplifies errors 10,000-fold, and needs this to resolve the tightest target. */
static const double path_reference_rtol = 1e-14;

typedef struct path {
    ivp problem;
    double *reference;
} path;

static double step_tolerance(size_t step)
{
    return pow(10.0, -1.0 - 0.5 * (double)step);
}

size_t tolerance_step(double rtol)
{
    return (size_t)lround(-2.0 * log10(rtol) - 2.0);
}

race race_among(const options *chosen, const ivp *problems, size_t count, bool stiff)
{
    static const double targets[2][MAX_TARGETS] = {{1e-6, 1e-9, 1e-11}, {1e-4, 1e-7, 1e-10}};
    race r = {.target_count = MAX_TARGETS, .evaluation_limit = EVALUATION_LIMIT};
    memcpy(r.targets, targets[stiff], sizeof r.targets);
    for (size_t i = 0; i < count && r.problem_count < MAX_PROBLEMS; i++) {
        if (problems[i].stiff == stiff && options_select(chosen, problems[i].name)) {
            r.problems[r.problem_count++] = &problems[i];
        }
    }
    return r;
}

race corpus_race(const options *chosen, bool stiff)
{
    return race_among(chosen, ivp_corpus, ivp_corpus_size, stiff);
}

static void trace_path(path *traced, const ivp *problem, bool restarts)
{
    lineup cvode = {.count = 0};
    if (problem->parameters.count > 0) {
        enter_cvodes(&cvode, GIVEN_FOURTH_ORDER);
        cvode.entrants[0].peer.for_reference = true;
    } else if (problem->stiff) {
        enter_bdf(&cvode);
    } else {
        enter_adams(&cvode);
    }
    traced->problem = *problem;
    traced->problem.interior_outputs = PATH_POINTS - 1;
    traced->reference = outputs_new(&traced->problem);
    make_reference(&traced->problem, cvode.entrants, path_reference_rtol, traced->reference);
    traced->problem.restarts = restarts; /* the reference is better without them */
}

race path_race(const ivp *const *problems, size_t count, bool restarts)
{
    race r = {.problem_count = count,
              .targets = {1e-3, 1e-5, 1e-7},
              .target_count = MAX_TARGETS,
              .evaluation_limit = EVALUATION_LIMIT,
              .paths = allocate(count, sizeof(path))};
    for (size_t p = 0; p < count; p++) {
        trace_path(&r.paths[p], problems[p], restarts);
        r.problems[p] = &r.paths[p].problem;
    }
    return r;
}

static run *sweep_of(const race *r, size_t problem, size_t entrant_index)
{
    return &r->runs[(problem * r->field.count + entrant_index) * SWEEP_STEPS];
}

static size_t run_count(const race *r)
{
    return r->problem_count * r->field.count * SWEEP_STEPS;
}

static bool succeeded(const run *slot)
{
    return slot->problem && isfinite(slot->error);
}

static bool qualifies(const race *r, const run *sweep, size_t step, double target)
{
    const size_t witness = r->frugal ? step : step + 1;
    return witness < SWEEP_STEPS && succeeded(&sweep[step]) && succeeded(&sweep[witness]) &&
           fmax(sweep[step].error, sweep[witness].error) <= target &&
           reference_resolves(sweep[step].problem, target);
}

static double fewest_evaluations(const race *r, const run *sweep, double target)
{
    double fewest = NAN;
    for (size_t step = 0; step < SWEEP_STEPS; step++) {
        if (qualifies(r, sweep, step, target)) {
            fewest = fmin(fewest, (double)sweep[step].evaluations);
        }
    }
    return fewest;
}

static double tightest_target(const race *r, const ivp *problem)
{
    size_t count = r->target_count;
    while (count > 0 && !reference_resolves(problem, r->targets[count - 1])) {
        count--;
    }
    return count > 0 ? r->targets[count - 1] : INFINITY;
}

static void run_sweep(const race *r, const ivp *problem, const entrant *by, run *sweep)
{
    const double tightest = tightest_target(r, problem);
    int exhausted_in_a_row = 0;
    for (size_t step = by->sweep_from; step < SWEEP_STEPS && isfinite(tightest); step++) {
        const double rtol = step_tolerance(step);
        sweep[step] = run_measure(problem, by, rtol, r->evaluation_limit);
        /* A loose run may pass the limit by going astray; after two tight ones, all the rest will.
         */
        const bool exhausted =
            sweep[step].evaluations > r->evaluation_limit && rtol < r->targets[0];
        exhausted_in_a_row = exhausted ? exhausted_in_a_row + 1 : 0;
        const bool decided = !isnan(fewest_evaluations(r, sweep, tightest));
        if (exhausted_in_a_row == 2 || (decided && r->stop_early && step >= by->sweep_past)) {
            break;
        }
    }
}

/* A frugal sweep may have started too tight. It goes back while there is half a decade to spare. */
static void loosen_sweep(const race *r, const ivp *problem, const entrant *by, run *sweep)
{
    const double ample = tightest_target(r, problem) / sqrt(10.0);
    for (size_t step = by->sweep_from;
         step > 0 && succeeded(&sweep[step]) && sweep[step].error < ample; step--) {
        sweep[step - 1] = run_measure(problem, by, step_tolerance(step - 1), r->evaluation_limit);
    }
}

/* Those that the sweep has not made. */
static void run_usual_tolerances(const race *r, const ivp *problem, const entrant *by, run *sweep)
{
    for (size_t t = 0; t < USUAL_TOLERANCES; t++) {
        run *slot = &sweep[tolerance_step(usual_tolerances[t])];
        if (!slot->problem) {
            *slot = run_measure(problem, by, usual_tolerances[t], r->evaluation_limit);
        }
    }
}

static bool contends(const race *r, const run *sweep, size_t step)
{
    for (size_t t = 0; r->at_usual_tolerances && t < USUAL_TOLERANCES; t++) {
        if (step == tolerance_step(usual_tolerances[t])) {
            return true;
        }
    }
    for (size_t t = 0; t < r->target_count; t++) {
        if (qualifies(r, sweep, step, r->targets[t]) &&
            (double)sweep[step].evaluations <=
                contention_margin * fewest_evaluations(r, sweep, r->targets[t])) {
            return true;
        }
    }
    return false;
}

static void time_runs(race *r, bool contenders, double patience)
{
    job *jobs = allocate(run_count(r), sizeof *jobs);
    size_t count = 0;
    for (size_t i = 0; i < run_count(r); i++) {
        const size_t step = i % SWEEP_STEPS;
        if (succeeded(&r->runs[i]) && contends(r, &r->runs[i - step], step) == contenders) {
            jobs[count++] = run_job(&r->runs[i]);
        }
    }
    time_jobs(jobs, count, patience);
    free(jobs);
}

void race_run(race *r, double patience)
{
    r->runs = allocate(run_count(r), sizeof *r->runs);
    for (size_t p = 0; p < r->problem_count; p++) {
        for (size_t e = 0; e < r->field.count; e++) {
            run_sweep(r, r->problems[p], &r->field.entrants[e], sweep_of(r, p, e));
            if (r->frugal) {
                loosen_sweep(r, r->problems[p], &r->field.entrants[e], sweep_of(r, p, e));
            }
            if (r->at_usual_tolerances) {
                run_usual_tolerances(r, r->problems[p], &r->field.entrants[e], sweep_of(r, p, e));
            }
        }
    }
    if (!r->frugal) {
        time_runs(r, true, patience);
    }
    if (r->time_all) {
        time_runs(r, false, patience / 2.0);
    }
}

void race_free(race *r)
{
    for (size_t p = 0; r->paths && p < r->problem_count; p++) {
        free(r->paths[p].reference);
    }
    free(r->paths);
    free(r->runs);
    r->paths = NULL;
    r->runs = NULL;
}

void race_write_runs(const race *r, const char *name)
{
    FILE *file = report_open(name, "csv");
    if (!file) {
        return;
    }
    fputs("problem,solver,rtol,error,seconds,evaluations,steps,reference_digits\n", file);
    for (size_t i = 0; i < run_count(r); i++) {
        const run *one = &r->runs[i];
        if (one->problem) {
            fprintf(file, "%s,%s,%.3g,%.3g,%.4g,%" PRIu64 ",%" PRIu64 ",%d\n", one->problem->name,
                    one->by->name, one->rtol, one->error, one->seconds, one->evaluations,
                    one->steps, one->problem->reference_digits);
        }
    }
    report_close(file);
}

static bool on_team(const race *r, size_t entrant_index, const char *team)
{
    const entrant *by = &r->field.entrants[entrant_index];
    return strcmp(by->team, team) == 0 || strcmp(by->name, team) == 0;
}

const run *race_winner(const race *r, size_t problem, const char *team, double target)
{
    const run *fastest = NULL;
    for (size_t e = 0; e < r->field.count; e++) {
        const run *sweep = sweep_of(r, problem, e);
        for (size_t step = 0; on_team(r, e, team) && step < SWEEP_STEPS; step++) {
            if (qualifies(r, sweep, step, target) &&
                (!fastest || sweep[step].seconds < fastest->seconds)) {
                fastest = &sweep[step];
            }
        }
    }
    return fastest;
}

double race_loosest_tolerance(const race *r, size_t problem, const char *team, double target)
{
    double loosest = NAN;
    for (size_t e = 0; e < r->field.count; e++) {
        for (size_t step = 0; on_team(r, e, team) && step < SWEEP_STEPS; step++) {
            if (qualifies(r, sweep_of(r, problem, e), step, target)) {
                loosest = fmax(loosest, step_tolerance(step));
            }
        }
    }
    return loosest;
}

double race_fewest_evaluations(const race *r, size_t problem, const char *team, double target)
{
    double fewest = NAN;
    for (size_t e = 0; e < r->field.count; e++) {
        if (on_team(r, e, team)) {
            fewest = fmin(fewest, fewest_evaluations(r, sweep_of(r, problem, e), target));
        }
    }
    return fewest;
}

const run *race_winner_at(const race *r, size_t problem, const char *team, double rtol)
{
    const run *fastest = NULL;
    for (size_t e = 0; e < r->field.count; e++) {
        const run *one = &sweep_of(r, problem, e)[tolerance_step(rtol)];
        if (on_team(r, e, team) && succeeded(one) &&
            (!fastest || one->seconds < fastest->seconds)) {
            fastest = one;
        }
    }
    return fastest;
}
