/* Forward sensitivities against CVODES, with the error measured along the path. */
#include "comparison.h"
#include "kinetics.h"
#include "sections.h"

enum { POINT, BATCH, FORMULAS, FORMS };

static race kinetics_race(const options *chosen)
{
    static const ivp *const all[KINETICS_COUNT] = {&robertson_kinetics, &hires_kinetics,
                                                   &pathway_kinetics};
    const ivp *selected[KINETICS_COUNT] = {NULL};
    size_t count = 0;
    for (size_t i = 0; i < KINETICS_COUNT; i++) {
        if (options_select(chosen, all[i]->name)) {
            selected[count++] = all[i];
        }
    }
    race r = path_race(selected, count, false);
    r.stop_early = true;
    r.at_usual_tolerances = true;
    return r;
}

static void add_results(table *t, footing basis, const comparison results[FORMS])
{
    for (size_t form = 0; form < FORMS; form++) {
        table_number(t, mean_value(results[form].speed_up));
    }
    if (basis == EQUAL_ERROR) {
        table_cell(t, "%zu", results[POINT].speed_up.count);
    } else {
        table_number(t, mean_value(results[POINT].our_error));
        table_number(t, mean_value(results[POINT].their_error));
    }
    table_cell(t, "%zu / %zu / %zu / %zu", results[POINT].we_miss, results[BATCH].we_miss,
               results[FORMULAS].we_miss, results[POINT].they_miss);
    table_end_row(t);
}

static void fill_table(table *t, const race *r, const pairing teams[FORMS], footing basis)
{
    table_headings(t, "Model|States|Parameters|Point|Batch|Formulas");
    table_headings(t, basis == EQUAL_ERROR
                          ? "Cases|Unreached"
                          : "odelet's error / rtol|CVODES's error / rtol|Failures");
    table_end_row(t);
    comparison results[FORMS];
    for (size_t p = 0; p < r->problem_count; p++) {
        for (size_t form = 0; form < FORMS; form++) {
            results[form] = compare_on(r, teams[form], basis, p);
        }
        table_cell(t, "%s", r->problems[p]->name);
        table_cell(t, "%zu", r->problems[p]->n);
        table_cell(t, "%zu", r->problems[p]->parameters.count);
        add_results(t, basis, results);
    }
    if (r->problem_count > 1) {
        for (size_t form = 0; form < FORMS; form++) {
            results[form] = compare_overall(r, teams[form], basis);
        }
        table_headings(t, "geometric mean|-|-");
        add_results(t, basis, results);
    }
    table_finish(t);
}

void report_sensitivities(const options *chosen)
{
    race r = kinetics_race(chosen);
    enter_cvodes(&r.field, OWN_CENTRED);
    enter_cvodes(&r.field, OWN_FORWARD);
    enter_cvodes(&r.field, GIVEN_SECOND_ORDER);
    enter_cvodes(&r.field, GIVEN_FOURTH_ORDER);
    pairing plain[FORMS], helped[FORMS];
    for (size_t form = 0; form < FORMS; form++) {
        const odelet_settings settings = {.batch = form == BATCH, .formulas = form == FORMULAS};
        plain[form] = (pairing){enter_odelet(&r.field, settings), TEAM_CVODES};
        helped[form] = (pairing){plain[form].ours, TEAM_HELPED_CVODES};
    }
    race_run(&r, options_patience(chosen, 4.0 * (double)r.problem_count));
    race_write_runs(&r, "sensitivities-runs");
    fill_table(table_new("sensitivities-error",
                         "The time of CVODES over odelet's, at equal path error of y and p ∂y/∂p:"),
               &r, plain, EQUAL_ERROR);
    fill_table(table_new("sensitivities-helped",
                         "CVODES's own differences drown in rounding errors near rtol 1e-8. The "
                         "same where it is given\nwell-scaled ones, of order 2 or 4:"),
               &r, helped, EQUAL_ERROR);
    fill_table(table_new("sensitivities-tolerance", "At equal tolerance, with those differences:"),
               &r, helped, EQUAL_TOLERANCE);
    race_free(&r);
}
