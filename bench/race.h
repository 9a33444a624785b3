/* Work against precision. Every entrant sweeps its tolerance in half decades on every problem. A
 * run qualifies for a target when its true error meets the target and so does that of the next
 * tighter run, which rules out a lucky cancellation. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "options.h"
#include "run.h"

enum { MAX_PROBLEMS = 16, MAX_TARGETS = 3, USUAL_TOLERANCES = 3 };
enum { EVALUATION_LIMIT = 500000 }; /* far above any sound run on the corpus */

/* The values of rtol at which solvers are also compared as they come, whatever their errors. */
extern const double usual_tolerances[USUAL_TOLERANCES];

typedef struct race {
    const ivp *problems[MAX_PROBLEMS];
    size_t problem_count;
    double targets[MAX_TARGETS]; /* loosest first */
    size_t target_count;
    lineup field;
    uint64_t evaluation_limit; /* of one run */
    bool stop_early;           /* end a sweep once a run qualifies for every target */
    bool time_all;             /* also the runs that cannot win, for the plots */
    bool at_usual_tolerances;  /* also make and time those runs */
    bool frugal;        /* for long runs: each qualifies by its own error, and is timed once */
    struct path *paths; /* the problems of a path race, which it owns */
    run *runs;          /* by problem, entrant and tolerance */
} race;

/* The selected problems of one kind, stiff or not, the targets of that kind, and no entrants yet.
 */
race race_among(const options *chosen, const ivp *problems, size_t count, bool stiff);
race corpus_race(const options *chosen, bool stiff);

/* A race on copies of these problems whose error is measured all along the path, against CVODE or
 * CVODES at a tight tolerance. It has no entrants yet. */
race path_race(const ivp *const *problems, size_t count, bool restarts);

void race_run(race *r, double patience);
void race_write_runs(const race *r, const char *name); /* as CSV */
void race_free(race *r);

size_t tolerance_step(double rtol); /* its place in a sweep */

/* The team's fastest qualifying run, or NULL if it has none. An entrant's name will do as a team.
 */
const run *race_winner(const race *r, size_t problem, const char *team, double target);

/* The loosest rtol among those runs, or NaN. */
double race_loosest_tolerance(const race *r, size_t problem, const char *team, double target);

/* The fewest evaluations among them, or NaN. */
double race_fewest_evaluations(const race *r, size_t problem, const char *team, double target);

/* The team's fastest run at one of the usual tolerances, or NULL if all failed. */
const run *race_winner_at(const race *r, size_t problem, const char *team, double rtol);

#endif
