/* odelet's default settings against the alternatives. */
#include "comparison.h"
#include "sections.h"

#include <inttypes.h>
#include <math.h>

static pairing enter_both_methods(lineup *field, bool batch)
{
    const char *automatic = enter_odelet(field, (odelet_settings){.batch = batch});
    const odelet_settings fixed_point = {.method = ODELET_FIXED_POINT, .batch = batch};
    return (pairing){automatic, enter_odelet(field, fixed_point)};
}

void report_auto(const options *chosen)
{
    race r = corpus_race(chosen, false);
    if (r.problem_count == 0) {
        return;
    }
    const pairing batch = enter_both_methods(&r.field, true);
    const pairing point = enter_both_methods(&r.field, false);
    race_run(&r, options_patience(chosen, 0.5 * (double)r.problem_count));

    table *t = table_new("auto", "Time with `ODELET_AUTO` over time with `ODELET_FIXED_POINT`:");
    table_headings(t, "Problem|batch|point");
    table_end_row(t);
    for (size_t p = 0; p < r.problem_count; p++) {
        table_cell(t, "%s", r.problems[p]->name);
        table_number(t, 1.0 / mean_value(compare_on(&r, batch, EQUAL_ERROR, p).speed_up));
        table_number(t, 1.0 / mean_value(compare_on(&r, point, EQUAL_ERROR, p).speed_up));
        table_end_row(t);
    }
    table_finish(t);
    race_free(&r);
}

static void report_short_tail(const options *chosen, const ivp *problem)
{
    race r = corpus_race(chosen, false);
    r.problems[0] = problem;
    r.problem_count = 1;
    const pairing batch = enter_both_methods(&r.field, true);
    const pairing pairings[] = {batch, enter_both_methods(&r.field, false)};
    race_run(&r, options_patience(chosen, 1.0));

    table *t = table_new("tail-short", "y' = cos(πxy) from y(0) = 1 to x = 24:");
    table_headings(t, "Solver|Target|`ODELET_AUTO`, µs|`ODELET_FIXED_POINT`, µs|Speed-up");
    table_end_row(t);
    for (size_t i = 0; i < LENGTH(pairings); i++) {
        for (size_t k = 0; k < r.target_count; k++) {
            const double automatic =
                microseconds(race_winner(&r, 0, pairings[i].ours, r.targets[k]));
            const double fixed = microseconds(race_winner(&r, 0, pairings[i].theirs, r.targets[k]));
            table_cell(t, "%s", pairings[i].ours);
            table_cell(t, "%.0e", r.targets[k]);
            table_number(t, automatic);
            table_number(t, fixed);
            table_number(t, fixed / automatic);
            table_end_row(t);
        }
    }
    table_finish(t);
    race_free(&r);
}

static void report_long_tail(const options *chosen, ivp problem)
{
    static const double tolerances[] = {1e-6, 1e-9, 1e-12};
    /* Asymptotically x y = 1/2 + 1/(2 pi x^2) + O(x^-4), which is exact to rounding here. */
    const double x = 1e4, reference = (0.5 + 0.5 / (acos(-1.0) * x * x)) / x;
    problem.x1 = x;
    problem.reference = &reference;
    problem.atol_scale = 1e-3; /* as in odelet's default tolerances */
    lineup field = {.count = 0};
    enter_odelet(&field, (odelet_settings){.batch = false});
    enter_bdf(&field);

    run runs[2 * LENGTH(tolerances)];
    job jobs[LENGTH(runs)];
    size_t job_count = 0;
    for (size_t i = 0; i < LENGTH(runs); i++) {
        runs[i] =
            run_measure(&problem, &field.entrants[i % 2], tolerances[i / 2], EVALUATION_LIMIT);
        if (isfinite(runs[i].error)) {
            jobs[job_count++] = run_job(&runs[i]);
        }
    }
    time_jobs(jobs, job_count, options_patience(chosen, 1.0));

    table *t = table_new("tail-long", "The same to x = 10,000, at equal tolerances:");
    table_headings(t, "Solver|rtol|Error|Elements or steps|Evaluations|Time, µs");
    table_end_row(t);
    for (size_t i = 0; i < LENGTH(runs); i++) {
        table_cell(t, "%s", runs[i].by->name);
        table_cell(t, "%.0e", runs[i].rtol);
        table_cell(t, "%.0e", runs[i].error);
        table_cell(t, "%" PRIu64, runs[i].steps);
        table_cell(t, "%" PRIu64, runs[i].evaluations);
        table_number(t, microseconds(&runs[i]));
        table_end_row(t);
    }
    table_finish(t);
}

void report_tail(const options *chosen)
{
    const ivp *problem = ivp_named("bender1");
    if (options_select(chosen, problem->name)) {
        report_short_tail(chosen, problem);
        report_long_tail(chosen, *problem);
    }
}

static void report_nodes_with(const options *chosen, bool batch)
{
    static const size_t counts[] = {2, 3, 4, 6, 8, 10, 12, 13, 16, 24, 32};
    race r = corpus_race(chosen, false);
    r.stop_early = true; /* low orders would take most of the harness's time */
    const char *automatic = enter_odelet(&r.field, (odelet_settings){.batch = batch});
    for (size_t i = 0; i < LENGTH(counts); i++) {
        enter_odelet(&r.field, (odelet_settings){.nodes = counts[i], .batch = batch});
    }
    race_run(&r, options_patience(chosen, 0.5 * (double)r.problem_count));

    table *summary = summary_new(batch ? "nodes-batch" : "nodes-point",
                                 batch ? "Fixed node counts, batch callback:"
                                       : "Fixed node counts, point callback:",
                                 EQUAL_ERROR);
    for (size_t e = 1; e < r.field.count; e++) {
        summary_add(summary, &r, (pairing){r.field.entrants[e].team, automatic}, EQUAL_ERROR);
    }
    table_finish(summary);
    race_free(&r);
}

void report_nodes(const options *chosen)
{
    report_nodes_with(chosen, true);
    report_nodes_with(chosen, false);
}
