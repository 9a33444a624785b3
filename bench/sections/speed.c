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

static void report_summary(const contest *c, const char *topic, const char *caption)
{
    table *summary = summary_new(file_name(c, topic), caption);
    for (size_t i = 0; i < c->pairing_count; i++) {
        summary_add(summary, &c->race, c->pairings[i]);
    }
    table_finish(summary);
}

static void report_problems(const contest *c)
{
    table *t = table_new(file_name(c, "problems"), "Speed-up on each problem:");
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
            table_number(t, mean_value(compare_on(&c->race, c->pairings[i], p).speed_up));
        }
        table_number(t, mean_value(compare_on(&c->race, point_and_cvode, p).evaluations));
        table_end_row(t);
    }
    table_finish(t);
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

static void report_cases(const contest *c)
{
    table *t = table_new(file_name(c, "cases"), "Time to each target, in µs:");
    table_headings(t, "Problem|Target|odelet batch|odelet point");
    for (size_t peer = 0; peer < c->peer_count; peer++) {
        table_headings(t, c->peers[peer]);
        table_headings(t, "with");
    }
    table_end_row(t);
    add_every_case(t, c, add_case);
    table_finish(t);
}

static void report_losses(const contest *c)
{
    table *t = table_new(file_name(c, "losses"), "Every case that a peer wins:");
    table_headings(t, "Problem|Target|Winner|Over|By a factor of");
    table_end_row(t);
    add_every_case(t, c, add_losses);
    if (table_is_empty(t)) {
        report_text("No peer wins a case.\n\n");
    }
    table_finish(t);
}

static void report_contest(const options *chosen, contest c, const char *caption)
{
    if (c.race.problem_count == 0) {
        return;
    }
    enter_both_forms(&c, ODELET_KERNEL_BEST);
    c.race.time_all = !chosen->quick;
    race_run(&c.race, options_patience(chosen, (double)c.race.problem_count));
    report_summary(&c, "summary", caption);
    report_problems(&c);
    report_losses(&c);
    report_cases(&c);
    race_write_runs(&c.race, file_name(&c, "runs"));
    race_free(&c.race);
}

void report_mild(const options *chosen)
{
    const race r = race_among(chosen, mild_problems, MILD_COUNT, false);
    report_contest(chosen, contest_with_peers(r, false, "mild"), "Mild problems:");
}

void report_nonstiff(const options *chosen)
{
    report_contest(chosen, corpus_contest(chosen, false), "Non-stiff corpus:");
}

void report_stiff(const options *chosen)
{
    report_contest(chosen, corpus_contest(chosen, true), "Stiff corpus:");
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
    report_summary(&c, "kernels",
                   stiff ? "Each kernel on the stiff corpus:"
                         : "Each kernel on the non-stiff corpus:");
    race_free(&c.race);
}

void report_kernels(const options *chosen)
{
    report_kernels_on(chosen, false);
    report_kernels_on(chosen, true);
}
