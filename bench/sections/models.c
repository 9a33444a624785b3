/* odelet against CVODE on published models, with the error measured along the path. */
#include "models.h"
#include "comparison.h"
#include "sections.h"

typedef struct duel {
    race race;
    pairing point, batch;
    bool restarts;
} duel;

/* One model, or all of them. */
typedef struct row {
    const char *name;
    comparison point, batch;
} row;

static race models_race(const options *chosen, bool restarts, bool as_formulas)
{
    static const ivp *const models[MODEL_COUNT] = {&heart_model, &ignition_model, &pathway_model};
    const ivp *selected[MODEL_COUNT] = {NULL};
    size_t count = 0;
    for (size_t i = 0; i < MODEL_COUNT; i++) {
        if (options_select(chosen, models[i]->name) && (models[i]->formulas || !as_formulas)) {
            selected[count++] = models[i];
        }
    }
    return path_race(selected, count, restarts);
}

static void run_duel(duel *d, const options *chosen, bool restarts)
{
    *d = (duel){.race = models_race(chosen, restarts, false), .restarts = restarts};
    race *r = &d->race;
    r->at_usual_tolerances = true;
    if (restarts) {
        r->target_count = 0; /* no sweep */
    }
    enter_bdf(&r->field);
    d->point = (pairing){enter_odelet(&r->field, (odelet_settings){.batch = false}), TEAM_CVODE};
    d->batch = (pairing){enter_odelet(&r->field, (odelet_settings){.batch = true}), TEAM_CVODE};
    race_run(r, options_patience(chosen, 2.0 * (double)r->problem_count));
    race_write_runs(r, restarts ? "models-restarts-runs" : "models-runs");
}

static void add_headings(table *t, const duel *d, footing basis)
{
    table_headings(t, "Model|Time, point|Time, batch|Evaluations");
    if (basis == EQUAL_ERROR) {
        table_headings(t, "Cases|Unreached");
    } else {
        table_headings(t, "odelet's error / rtol|CVODE's error / rtol");
        table_headings(t, d->restarts ? "Failures" : "rtol may be looser by|Failures");
    }
    table_end_row(t);
}

static void add_row(table *t, const duel *d, footing basis, row one)
{
    table_cell(t, "%s", one.name);
    table_number(t, mean_value(one.point.speed_up));
    table_number(t, mean_value(one.batch.speed_up));
    table_number(t, 1.0 / mean_value(one.point.evaluations));
    if (basis == EQUAL_ERROR) {
        table_cell(t, "%zu", one.point.speed_up.count);
    } else {
        table_number(t, mean_value(one.point.our_error));
        table_number(t, mean_value(one.point.their_error));
        if (!d->restarts) {
            table_number(t, mean_value(one.point.loosening));
        }
    }
    table_cell(t, "%zu / %zu / %zu", one.point.we_miss, one.batch.we_miss, one.point.they_miss);
    table_end_row(t);
}

static void report_duel(const duel *d, footing basis, const char *name, const char *caption)
{
    const race *r = &d->race;
    table *t = table_new(name, caption);
    add_headings(t, d, basis);
    for (size_t p = 0; p < r->problem_count; p++) {
        add_row(t, d, basis,
                (row){r->problems[p]->name, compare_on(r, d->point, basis, p),
                      compare_on(r, d->batch, basis, p)});
    }
    if (r->problem_count > 1) {
        add_row(t, d, basis,
                (row){"geometric mean", compare_overall(r, d->point, basis),
                      compare_overall(r, d->batch, basis)});
    }
    table_finish(t);
}

void report_models(const options *chosen)
{
    duel d;
    run_duel(&d, chosen, false);
    report_duel(&d, EQUAL_ERROR, "models-error", "CVODE's cost over odelet's at equal path error:");
    report_duel(&d, EQUAL_TOLERANCE, "models-tolerance", "The same at equal tolerance:");
    race_free(&d.race);

    run_duel(&d, chosen, true);
    report_duel(&d, EQUAL_TOLERANCE, "models-restarts",
                "At equal tolerance, with a restart at each of the 100 points:");
    race_free(&d.race);
}

void report_formulas(const options *chosen)
{
    race r = models_race(chosen, false, true);
    r.at_usual_tolerances = true;
    enter_bdf(&r.field);
    const pairing formulas = {enter_odelet(&r.field, (odelet_settings){.formulas = true}),
                              TEAM_CVODE};
    const pairing batch = {enter_odelet(&r.field, (odelet_settings){.batch = true}), TEAM_CVODE};
    race_run(&r, options_patience(chosen, 2.0 * (double)r.problem_count));
    race_write_runs(&r, "formulas-runs");

    table *t = table_new("formulas", "The time of CVODE with compiled code over odelet's:");
    table_headings(t,
                   "Model|Equal error, formulas|batch|Equal tolerance, formulas|batch|Unreached");
    table_end_row(t);
    for (size_t p = 0; p < r.problem_count; p++) {
        table_cell(t, "%s", r.problems[p]->name);
        for (footing basis = EQUAL_ERROR; basis <= EQUAL_TOLERANCE; basis++) {
            table_number(t, mean_value(compare_on(&r, formulas, basis, p).speed_up));
            table_number(t, mean_value(compare_on(&r, batch, basis, p).speed_up));
        }
        table_cell(t, "%zu", compare_on(&r, formulas, EQUAL_ERROR, p).we_miss);
        table_end_row(t);
    }
    table_finish(t);
    race_free(&r);
}
