#include "comparison.h"

#include <float.h>
#include <math.h>

static void add_targets(comparison *sum, const race *r, pairing teams, size_t problem)
{
    for (size_t t = 0; t < r->target_count; t++) {
        const double target = r->targets[t];
        if (!reference_resolves(r->problems[problem], target)) {
            continue;
        }
        const run *ours = race_winner(r, problem, teams.ours, target);
        const run *theirs = race_winner(r, problem, teams.theirs, target);
        sum->we_miss += ours == NULL;
        sum->they_miss += theirs == NULL;
        if (ours && theirs) {
            mean_add(&sum->speed_up, theirs->seconds / ours->seconds);
            mean_add(&sum->evaluations,
                     race_fewest_evaluations(r, problem, teams.ours, target) /
                         race_fewest_evaluations(r, problem, teams.theirs, target));
        }
    }
}

/* An error of zero would be the whole of a geometric mean. */
static double error_over_rtol(const run *one)
{
    return fmax(one->error, DBL_EPSILON) / one->rtol;
}

static void add_tolerances(comparison *sum, const race *r, pairing teams, size_t problem)
{
    for (size_t t = 0; t < USUAL_TOLERANCES; t++) {
        const run *ours = race_winner_at(r, problem, teams.ours, usual_tolerances[t]);
        const run *theirs = race_winner_at(r, problem, teams.theirs, usual_tolerances[t]);
        sum->we_miss += ours == NULL;
        sum->they_miss += theirs == NULL;
        if (ours && theirs) {
            mean_add(&sum->speed_up, theirs->seconds / ours->seconds);
            mean_add(&sum->evaluations, (double)ours->evaluations / (double)theirs->evaluations);
            mean_add(&sum->our_error, error_over_rtol(ours));
            mean_add(&sum->their_error, error_over_rtol(theirs));
            mean_add(&sum->loosening,
                     race_loosest_tolerance(r, problem, teams.ours, theirs->error) / theirs->rtol);
        }
    }
}

static void add_problem(comparison *sum, const race *r, pairing teams, footing basis,
                        size_t problem)
{
    if (basis == EQUAL_ERROR) {
        add_targets(sum, r, teams, problem);
    } else {
        add_tolerances(sum, r, teams, problem);
    }
}

comparison compare_on(const race *r, pairing teams, footing basis, size_t problem)
{
    comparison sum = {.we_miss = 0};
    add_problem(&sum, r, teams, basis, problem);
    return sum;
}

comparison compare_overall(const race *r, pairing teams, footing basis)
{
    comparison sum = {.we_miss = 0};
    for (size_t p = 0; p < r->problem_count; p++) {
        add_problem(&sum, r, teams, basis, p);
    }
    return sum;
}

table *summary_new(const char *name, const char *caption, footing basis)
{
    table *summary = table_new(name, caption);
    table_headings(summary, "Solver|Against|Speed-up|Worst problem|Its speed-up|Evaluation ratio");
    table_headings(summary,
                   basis == EQUAL_ERROR ? "Cases|Unreached" : "Error / rtol|Opponent's|Failures");
    table_end_row(summary);
    return summary;
}

static void add_worst_problem(table *summary, const race *r, pairing teams, footing basis)
{
    const char *name = "-";
    double worst = NAN;
    for (size_t p = 0; p < r->problem_count; p++) {
        const double speed_up = mean_value(compare_on(r, teams, basis, p).speed_up);
        if (!isnan(speed_up) && (isnan(worst) || speed_up < worst)) {
            worst = speed_up;
            name = r->problems[p]->name;
        }
    }
    table_cell(summary, "%s", name);
    table_number(summary, worst);
}

void summary_add(table *summary, const race *r, pairing teams, footing basis)
{
    if (r->problem_count == 0) {
        return;
    }
    const comparison overall = compare_overall(r, teams, basis);
    table_cell(summary, "%s", teams.ours);
    table_cell(summary, "%s", teams.theirs);
    table_number(summary, mean_value(overall.speed_up));
    add_worst_problem(summary, r, teams, basis);
    table_number(summary, mean_value(overall.evaluations));
    if (basis == EQUAL_ERROR) {
        table_cell(summary, "%zu", overall.speed_up.count);
    } else {
        table_number(summary, mean_value(overall.our_error));
        table_number(summary, mean_value(overall.their_error));
    }
    table_cell(summary, "%zu / %zu", overall.we_miss, overall.they_miss);
    table_end_row(summary);
}

double microseconds(const run *winner)
{
    return winner ? 1e6 * winner->seconds : NAN;
}
