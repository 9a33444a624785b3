/* How often the true final error stays within ten times the tolerance asked for. */
#include "race.h"
#include "report.h"
#include "sections.h"

#include <math.h>

static const double tolerances[] = {1e-4, 1e-6, 1e-8, 1e-10, 1e-12};

typedef struct tally {
    size_t runs, within, failures;
    run worst; /* of those that finished */
} tally;

static void count_run(tally *sum, run one)
{
    sum->runs++;
    sum->within += one.error <= 10.0 * one.rtol;
    if (isinf(one.error)) {
        sum->failures++;
    } else if (!sum->worst.problem || one.error / one.rtol > sum->worst.error / sum->worst.rtol) {
        sum->worst = one;
    }
}

static tally tally_entrant(const race *r, const entrant *by)
{
    tally sum = {.runs = 0};
    for (size_t p = 0; p < r->problem_count; p++) {
        for (size_t i = 0; i < LENGTH(tolerances); i++) {
            if (reference_resolves(r->problems[p], tolerances[i])) {
                count_run(&sum,
                          run_measure(r->problems[p], by, tolerances[i], r->evaluation_limit));
            }
        }
    }
    return sum;
}

static void add_half(table *t, const options *chosen, bool stiff)
{
    race r = corpus_race(chosen, stiff);
    enter_odelet(&r.field, (odelet_settings){.batch = true});
    enter_odelet(&r.field, (odelet_settings){.batch = false});
    enter_bdf(&r.field);
    if (!stiff) {
        enter_adams(&r.field);
        enter_runge_kutta(&r.field);
    }
    for (size_t e = 0; e < r.field.count && r.problem_count > 0; e++) {
        const tally sum = tally_entrant(&r, &r.field.entrants[e]);
        table_cell(t, "%s", stiff ? "stiff" : "non-stiff");
        table_cell(t, "%s", r.field.entrants[e].name);
        table_cell(t, "%zu", sum.runs);
        table_cell(t, "%.0f", 100.0 * (double)sum.within / (double)sum.runs);
        table_cell(t, "%zu", sum.failures);
        if (sum.worst.problem) {
            table_number(t, sum.worst.error / sum.worst.rtol);
            table_cell(t, "%s at %.0e", sum.worst.problem->name, sum.worst.rtol);
        }
        table_end_row(t);
    }
}

void report_accuracy(const options *chosen)
{
    table *t = table_new("accuracy", "True final error against rtol:");
    table_headings(t, "Corpus|Solver|Runs|Within 10 × rtol, %|Failures|Largest error / rtol|Where");
    table_end_row(t);
    add_half(t, chosen, false);
    add_half(t, chosen, true);
    table_finish(t);
}
