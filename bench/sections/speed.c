/* odelet against its peers on the corpus and the mild problems. */
#include "comparison.h"
#include "mild.h"
#include "sections.h"

#include <string.h>

enum { CALLBACK_FORMS = 2, MAX_PEER_TEAMS = 2 };

/* Each form of our callback against each team of peers. */
typedef struct contest {
    race race;
    pairing pairings[MAX_ENTRANTS];
    size_t pairing_count;
    const char *peers[MAX_PEER_TEAMS];
    size_t peer_count;
    const char *prefix; /* of its files */
} contest;

static contest contest_with_peers(race r, bool stiff, const char *prefix)
{
    contest c = {.race = r, .peers = {TEAM_CVODE, TEAM_RUNGE_KUTTA}, .prefix = prefix};
    lineup *field = &c.race.field;
    if (!stiff) {
        enter_runge_kutta(field);
    }
    c.peer_count = field->count > 0 ? 2 : 1;
    if (!stiff) {
        enter_adams(field);
    }
    enter_bdf(field);
    return c;
}

static contest corpus_contest(const options *chosen, bool stiff)
{
    return contest_with_peers(corpus_race(chosen, stiff), stiff, stiff ? "stiff" : "nonstiff");
}

static void enter_both_forms(contest *c, odelet_kernel kernel)
{
    for (size_t form = 0; form < CALLBACK_FORMS; form++) {
        const odelet_settings settings = {.kernel = kernel, .batch = form == 0};
        const char *ours = enter_odelet(&c->race.field, settings);
        for (size_t peer = 0; peer < c->peer_count; peer++) {
            c->pairings[c->pairing_count++] = (pairing){ours, c->peers[peer]};
        }
    }
}

/* Valid until the next call. */
static const char *file_name(const contest *c, const char *topic)
{
    static char name[NAME_BYTES];
    snprintf(name, sizeof name, "%s-%s", c->prefix, topic);
    return name;
}

static void report_summary(const contest *c, footing basis, const char *topic, const char *caption)
{
    table *summary = summary_new(file_name(c, topic), caption, basis);
    for (size_t i = 0; i < c->pairing_count; i++) {
        summary_add(summary, &c->race, c->pairings[i], basis);
    }
    table_finish(summary);
}

static void file_problems(const contest *c)
{
    table *t = table_new(file_name(c, "problems"), "Speed-up on each problem, at equal end error:");
    table_headings(t, "Problem");
    for (size_t i = 0; i < c->pairing_count; i++) {
        table_cell(t, "%s over %s", strchr(c->pairings[i].ours, ' ') + 1, c->pairings[i].theirs);
    }
    table_headings(t, "Evaluation ratio, point to CVODE");
    table_end_row(t);
    const pairing point_and_cvode = c->pairings[c->peer_count];
    for (size_t p = 0; p < c->race.problem_count; p++) {
        table_cell(t, "%s", c->race.problems[p]->name);
        for (size_t i = 0; i < c->pairing_count; i++) {
            table_number(t,
                         mean_value(compare_on(&c->race, c->pairings[i], EQUAL_ERROR, p).speed_up));
        }
        table_number(t,
                     mean_value(compare_on(&c->race, point_and_cvode, EQUAL_ERROR, p).evaluations));
        table_end_row(t);
    }
    table_file_away(t);
}

static void add_case(table *t, const contest *c, size_t problem, double target)
{
    table_cell(t, "%s", c->race.problems[problem]->name);
    table_cell(t, "%.0e", target);
    for (size_t form = 0; form < CALLBACK_FORMS; form++) {
        const char *ours = c->pairings[form * c->peer_count].ours;
        table_number(t, microseconds(race_winner(&c->race, problem, ours, target)));
    }
    for (size_t peer = 0; peer < c->peer_count; peer++) {
        const run *best = race_winner(&c->race, problem, c->peers[peer], target);
        table_number(t, microseconds(best));
        table_cell(t, "%s", best ? strchr(best->by->name, ' ') + 1 : "-");
    }
    table_end_row(t);
}

static void add_losses(table *t, const contest *c, size_t problem, double target)
{
    for (size_t i = 0; i < c->pairing_count; i++) {
        const run *ours = race_winner(&c->race, problem, c->pairings[i].ours, target);
        const run *theirs = race_winner(&c->race, problem, c->pairings[i].theirs, target);
        if (theirs && (!ours || theirs->seconds < ours->seconds)) {
            table_cell(t, "%s", theirs->problem->name);
            table_cell(t, "%.0e", target);
            table_cell(t, "%s", theirs->by->name);
            table_cell(t, "%s", c->pairings[i].ours);
            table_number(t, microseconds(ours) / microseconds(theirs));
            table_end_row(t);
        }
    }
}

static void add_every_case(table *t, const contest *c,
                           void (*add)(table *, const contest *, size_t problem, double target))
{
    for (size_t p = 0; p < c->race.problem_count; p++) {
        for (size_t i = 0; i < c->race.target_count; i++) {
            if (reference_resolves(c->race.problems[p], c->race.targets[i])) {
                add(t, c, p, c->race.targets[i]);
            }
        }
    }
}

static void file_cases(const contest *c)
{
    table *t = table_new(file_name(c, "cases"), "Time to each target, in µs:");
    table_headings(t, "Problem|Target|odelet batch|odelet point");
    for (size_t peer = 0; peer < c->peer_count; peer++) {
        table_headings(t, c->peers[peer]);
        table_headings(t, "with");
    }
    table_end_row(t);
    add_every_case(t, c, add_case);
    table_file_away(t);
}

static void file_losses(const contest *c)
{
    table *t = table_new(file_name(c, "losses"), "Every case that a peer wins at equal end error:");
    table_headings(t, "Problem|Target|Winner|Over|By a factor of");
    table_end_row(t);
    add_every_case(t, c, add_losses);
    table_file_away(t);
}

/* The Runge-Kutta peers have no dense output, so they stay out. */
static void report_along_path(const options *chosen, const contest *at_end)
{
    contest c = {.race = path_race(at_end->race.problems, at_end->race.problem_count, false),
                 .peers = {TEAM_CVODE},
                 .peer_count = 1,
                 .prefix = at_end->prefix};
    if (!c.race.problems[0]->stiff) {
        enter_adams(&c.race.field);
    }
    enter_bdf(&c.race.field);
    enter_both_forms(&c, ODELET_KERNEL_BEST);
    race_run(&c.race, options_patience(chosen, 0.5 * (double)c.race.problem_count));
    report_summary(&c, EQUAL_ERROR, "path", "At equal path error:");
    race_write_runs(&c.race, file_name(&c, "path-runs"));
    race_free(&c.race);
}

/* A contest in brief has no plot, and so times only the runs that may win. */
static void report_contest(const options *chosen, contest c, bool in_brief)
{
    if (c.race.problem_count == 0) {
        return;
    }
    enter_both_forms(&c, ODELET_KERNEL_BEST);
    c.race.time_all = !chosen->quick && !in_brief;
    c.race.at_usual_tolerances = true;
    race_run(&c.race, options_patience(chosen, (double)c.race.problem_count));
    report_summary(&c, EQUAL_ERROR, "summary", "At equal end error:");
    report_along_path(chosen, &c);
    report_summary(&c, EQUAL_TOLERANCE, "tolerance", "At equal tolerance, with the end error:");
    file_problems(&c);
    file_losses(&c);
    file_cases(&c);
    race_write_runs(&c.race, file_name(&c, "runs"));
    race_free(&c.race);
}

void report_mild(const options *chosen)
{
    const race r = race_among(chosen, mild_problems, MILD_COUNT, false);
    report_contest(chosen, contest_with_peers(r, false, "mild"), true);
}

void report_nonstiff(const options *chosen)
{
    report_contest(chosen, corpus_contest(chosen, false), false);
}

void report_stiff(const options *chosen)
{
    report_contest(chosen, corpus_contest(chosen, true), false);
}

static void report_kernels_on(const options *chosen, bool stiff)
{
    contest c = corpus_contest(chosen, stiff);
    for (odelet_kernel kernel = ODELET_KERNEL_AVX512; kernel > ODELET_KERNEL_BEST; kernel--) {
        if (kernel_is_available(kernel)) {
            enter_both_forms(&c, kernel);
        }
    }
    race_run(&c.race, options_patience(chosen, (double)c.race.problem_count));
    report_summary(&c, EQUAL_ERROR, "kernels",
                   stiff ? "Each kernel on the stiff corpus:"
                         : "Each kernel on the non-stiff corpus:");
    race_free(&c.race);
}

void report_kernels(const options *chosen)
{
    report_kernels_on(chosen, false);
    report_kernels_on(chosen, true);
}
