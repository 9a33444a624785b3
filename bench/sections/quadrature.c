/* odelet_integrate against GSL's routines. */
#include "entrants/integrator.h"
#include "families.h"
#include "integrals.h"
#include "report.h"
#include "sections.h"
#include "timing.h"

#include <math.h>
#include <stdlib.h>

typedef struct integrator {
    const char *name;
    integrate_function *integrate;
    bool takes_infinite_ranges;
} integrator;

static const integrator integrators[] = {
    {"odelet", integrate_with_odelet, true},
#ifdef HAVE_GSL
    {"QAG", integrate_with_qag, false},
    {"QAGS/QAGI", integrate_with_qags, true},
    {"CQUAD", integrate_with_cquad, false},
#endif
};
enum { INTEGRATORS = LENGTH(integrators) };

/* Right means within ten times the tolerance. */
typedef enum verdict {
    NOT_OFFERED,
    RIGHT,
    SILENTLY_WRONG,
    FLAGGED_BUT_RIGHT,
    FLAGGED_AND_WRONG,
    VERDICTS
} verdict;

typedef struct trial {
    const integrator *by;
    integral task;
    verdict verdict;
    double error; /* relative */
    size_t evaluations;
    double seconds; /* of TIMED_CALLS calls */
} trial;

/* An easy integral takes little longer than reading the clock. */
enum { TIMED_CALLS = 10 };

static bool has_finite_range(const integral *task)
{
    return isfinite(task->a) && isfinite(task->b);
}

static double counted(double x, void *data)
{
    trial *t = data;
    t->evaluations++;
    return t->task.f(x, t->task.data);
}

static trial try_integral(const integrator *by, integral task, double exact)
{
    trial t = {.by = by, .task = task, .seconds = INFINITY};
    if (by->takes_infinite_ranges || has_finite_range(&task)) {
        double value = NAN;
        const bool claimed =
            by->integrate(&(integral){counted, &t, task.a, task.b, task.rtol}, &value);
        t.error = fabs((value - exact) / exact);
        if (t.error <= 10.0 * task.rtol) {
            t.verdict = claimed ? RIGHT : FLAGGED_BUT_RIGHT;
        } else {
            t.verdict = claimed ? SILENTLY_WRONG : FLAGGED_AND_WRONG;
        }
    }
    return t;
}

static trial try_row(const integrator *by, const integral_problem *row, double rtol)
{
    return try_integral(by, (integral){row->f, NULL, row->a, row->b, rtol}, row->exact);
}

static table *table_by_integrator(const char *name, const char *caption, const char *first_heading)
{
    table *t = table_new(name, caption);
    table_headings(t, first_heading);
    for (size_t i = 0; i < INTEGRATORS; i++) {
        table_headings(t, integrators[i].name);
    }
    table_end_row(t);
    return t;
}

/* ---- The paper's first table ---- */

static void add_paper_cell(table *t, const trial *one)
{
    if (one->verdict == NOT_OFFERED) {
        table_cell(t, "-");
    } else {
        const bool flagged = one->verdict == FLAGGED_BUT_RIGHT || one->verdict == FLAGGED_AND_WRONG;
        table_cell(t, "%.0e (%zu)%s", one->error, one->evaluations, flagged ? " !" : "");
    }
}

static void report_paper_totals(const size_t totals[INTEGRATORS])
{
    table *t = table_by_integrator(
        "quadrature-paper-totals",
        "Evaluations on the finite forms in the paper's first table, at rtol 1e-14:", "The paper");
    table_cell(t, "%d", INTEGRAL_PAPER_EVALUATIONS);
    for (size_t i = 0; i < INTEGRATORS; i++) {
        table_cell(t, "%zu", totals[i]);
    }
    table_end_row(t);
    table_finish(t);
}

static void report_paper_table(const options *chosen)
{
    table *t = table_by_integrator(
        "quadrature-paper",
        "The paper's first table at rtol 1e-14: relative error (evaluations), with ! where the "
        "routine reports a failure:",
        "Integral");
    size_t totals[INTEGRATORS] = {0};
    for (size_t k = 0; k < INTEGRAL_COUNT; k++) {
        const integral_problem *row = &integral_problems[k];
        if (row->source == INTEGRAL_BATTERY || !options_select(chosen, row->name)) {
            continue;
        }
        table_cell(t, "%s", row->name);
        for (size_t i = 0; i < INTEGRATORS; i++) {
            const trial one = try_row(&integrators[i], row, 1e-14);
            totals[i] += row->source == INTEGRAL_PAPER_RAN ? one.evaluations : 0;
            add_paper_cell(t, &one);
        }
        table_end_row(t);
    }
    table_file_away(t);
    if (chosen->pattern_count == 0) {
        report_paper_totals(totals);
    }
}

/* ---- All reference integrals ---- */

static void repeat_trial(void *argument)
{
    const trial *t = argument;
    for (int call = 0; call < TIMED_CALLS; call++) {
        double value = 0.0;
        t->by->integrate(&t->task, &value);
    }
}

static int ascending(const void *left, const void *right)
{
    const size_t a = *(const size_t *)left, b = *(const size_t *)right;
    return (a > b) - (a < b);
}

static double median(size_t *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    const size_t lower = (count - 1) / 2, upper = count / 2;
    return count > 0 ? 0.5 * (double)(values[lower] + values[upper]) : NAN;
}

static void add_battery_row(table *t, const trial *trials, size_t count)
{
    size_t verdicts[VERDICTS] = {0}, evaluations[INTEGRAL_COUNT], offered = 0;
    geometric_mean time = {.count = 0};
    for (size_t k = 0; k < count; k++) {
        verdicts[trials[k].verdict]++;
        if (trials[k].verdict != NOT_OFFERED) {
            evaluations[offered++] = trials[k].evaluations;
        }
        if (has_finite_range(&trials[k].task)) {
            mean_add(&time, 1e6 * trials[k].seconds / TIMED_CALLS);
        }
    }
    table_cell(t, "%s", trials[0].by->name);
    table_cell(t, "%zu", offered);
    for (verdict v = RIGHT; v < VERDICTS; v++) {
        table_cell(t, "%zu", verdicts[v]);
    }
    table_number(t, median(evaluations, offered));
    table_number(t, mean_value(time));
    table_end_row(t);
}

static void report_battery(const options *chosen)
{
    trial trials[INTEGRATORS][INTEGRAL_COUNT];
    job jobs[INTEGRATORS * INTEGRAL_COUNT];
    size_t rows = 0, job_count = 0;
    for (size_t k = 0; k < INTEGRAL_COUNT; k++) {
        if (!options_select(chosen, integral_problems[k].name)) {
            continue;
        }
        for (size_t i = 0; i < INTEGRATORS; i++) {
            trial *one = &trials[i][rows];
            *one = try_row(&integrators[i], &integral_problems[k], 1e-10);
            if (has_finite_range(&one->task)) {
                jobs[job_count++] = (job){repeat_trial, one, &one->seconds};
            }
        }
        rows++;
    }
    time_jobs(jobs, job_count, options_patience(chosen, 3.0));

    table *t = table_new("quadrature-battery", "All reference integrals at rtol 1e-10:");
    table_headings(t, "Routine|Integrals|Right|Silently wrong|Flagged but right|Flagged and wrong|"
                      "Median evaluations|Time, µs");
    table_end_row(t);
    for (size_t i = 0; i < INTEGRATORS && rows > 0; i++) {
        add_battery_row(t, trials[i], rows);
    }
    table_finish(t);
}

/* ---- Random families ---- */

static void try_family(const integrator *by, size_t family, size_t draws, size_t *verdicts)
{
    static const double tolerances[] = {1e-4, 1e-7, 1e-10};
    random_stream stream = {family};
    for (size_t k = 0; k < draws; k++) {
        family_draw draw = family_next(family, &stream);
        const integral task = {draw.f, &draw, draw.a, draw.b, tolerances[k % LENGTH(tolerances)]};
        verdicts[try_integral(by, task, draw.exact).verdict]++;
    }
}

static void add_shares(table *t, const size_t *verdicts)
{
    const size_t flagged = verdicts[FLAGGED_BUT_RIGHT] + verdicts[FLAGGED_AND_WRONG];
    const double offered = (double)(verdicts[RIGHT] + verdicts[SILENTLY_WRONG] + flagged);
    if (offered > 0.0) {
        table_cell(t, "%.1f / %.1f", 100.0 * (double)verdicts[SILENTLY_WRONG] / offered,
                   100.0 * (double)flagged / offered);
    } else {
        table_cell(t, "-");
    }
}

static void report_families(const options *chosen)
{
    const size_t draws = chosen->quick ? 120 : 900;
    table *t = table_by_integrator(
        "quadrature-families",
        "Random integrals: % silently wrong / % reported as failures:", "Family");
    size_t totals[INTEGRATORS][VERDICTS] = {{0}};
    for (size_t family = 0; family < FAMILY_COUNT; family++) {
        if (!options_select(chosen, family_name(family))) {
            continue;
        }
        table_cell(t, "%s", family_name(family));
        for (size_t i = 0; i < INTEGRATORS; i++) {
            size_t verdicts[VERDICTS] = {0};
            try_family(&integrators[i], family, draws, verdicts);
            add_shares(t, verdicts);
            for (verdict v = RIGHT; v < VERDICTS; v++) {
                totals[i][v] += verdicts[v];
            }
        }
        table_end_row(t);
    }
    if (!table_is_empty(t)) {
        table_cell(t, "all, %zu draws each", draws);
        for (size_t i = 0; i < INTEGRATORS; i++) {
            add_shares(t, totals[i]);
        }
        table_end_row(t);
    }
    table_finish(t);
}

void report_quadrature(const options *chosen)
{
    report_paper_table(chosen);
    report_battery(chosen);
    report_families(chosen);
}
