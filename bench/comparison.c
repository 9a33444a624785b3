#include "comparison.h"

#include <math.h>

static void add_problem(comparison *sum, const race *r, pairing teams, size_t problem)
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

comparison compare_on(const race *r, pairing teams, size_t problem)
{
    comparison sum = {.we_miss = 0};
    add_problem(&sum, r, teams, problem);
    return sum;
}

comparison compare_overall(const race *r, pairing teams)
{
    comparison sum = {.we_miss = 0};
    for (size_t p = 0; p < r->problem_count; p++) {
        add_problem(&sum, r, teams, p);
    }
    return sum;
}

table *summary_new(const char *name, const char *caption)
{
    table *summary = table_new(name, caption);
    table_headings(summary, "Solver|Against|Speed-up|Worst problem|Its speed-up|Evaluation ratio|"
                            "Cases|Unreached");
    table_end_row(summary);
    return summary;
}

static void add_worst_problem(table *summary, const race *r, pairing teams)
{
    const char *name = "-";
    double worst = NAN;
    for (size_t p = 0; p < r->problem_count; p++) {
        const double speed_up = mean_value(compare_on(r, teams, p).speed_up);
        if (!isnan(speed_up) && (isnan(worst) || speed_up < worst)) {
            worst = speed_up;
            name = r->problems[p]->name;
        }
    }
    table_cell(summary, "%s", name);
    table_number(summary, worst);
}

void summary_add(table *summary, const race *r, pairing teams)
{
    if (r->problem_count == 0) {
        return;
    }
    const comparison overall = compare_overall(r, teams);
    table_cell(summary, "%s", teams.ours);
    table_cell(summary, "%s", teams.theirs);
    table_number(summary, mean_value(overall.speed_up));
    add_worst_problem(summary, r, teams);
    table_number(summary, mean_value(overall.evaluations));
    table_cell(summary, "%zu", overall.speed_up.count);
    table_cell(summary, "%zu / %zu", overall.we_miss, overall.they_miss);
    table_end_row(summary);
}

double microseconds(const run *winner)
{
    return winner ? 1e6 * winner->seconds : NAN;
}
