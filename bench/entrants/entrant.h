/* An entrant is one solver in one configuration. A team is judged by its best entrant in each
 * case. */
#ifndef BENCH_ENTRANT_H
#define BENCH_ENTRANT_H

#include "ivp.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TEAM_CVODE "CVODE"
#define TEAM_CVODES "CVODES"
#define TEAM_HELPED_CVODES "CVODES given differences"
#define TEAM_RUNGE_KUTTA "rk8pd or RKF78"

typedef struct odelet_settings {
    size_t nodes;
    odelet_method method;
    odelet_kernel kernel;
    bool batch;
    bool formulas; /* in place of a callback, and told no stops */
} odelet_settings; /* all zero: the defaults, with the point callback */

/* Where CVODES gets the slopes of its sensitivities. */
typedef enum cvodes_differences {
    OWN_CENTRED,
    OWN_FORWARD,
    GIVEN_SECOND_ORDER,
    GIVEN_FOURTH_ORDER,
    DIFFERENCE_KINDS
} cvodes_differences;

typedef struct cvode_settings {
    int krylov_vectors; /* of GMRES */
    bool from_right;    /* its preconditioner, or else from the left */
    bool staggered;     /* the corrector of CVODES, or else simultaneous */
    cvodes_differences differences;
    bool for_reference; /* its sensitivities get looser tolerances than y */
} cvode_settings;

typedef struct attempt {
    const ivp *problem; /* also the data of its callbacks */
    double rtol, atol;
    double first_step;        /* for the solvers that cannot choose one */
    odelet_settings settings; /* for odelet */
    cvode_settings peer;
    double *y;      /* y(x0) going in; a row for each output coming out */
    uint64_t steps; /* coming out: accepted steps or elements since the last restart */
} attempt;

/* Each sets its solver up, runs it and frees it, and returns whether it reached x1. The Runge-Kutta
 * peers take no stops and no interior outputs. */
typedef bool solve_function(attempt *task);
solve_function solve_with_odelet, solve_with_adams, solve_with_bdf;
solve_function solve_with_gmres, solve_with_cvodes;
solve_function solve_with_klu;   /* needs HAVE_KLU */
solve_function solve_with_rk8pd; /* needs HAVE_GSL */
solve_function solve_with_rkf78; /* needs HAVE_BOOST */

enum { NAME_BYTES = 48, MAX_ENTRANTS = 32 };

typedef struct entrant {
    char name[NAME_BYTES], team[NAME_BYTES];
    solve_function *solve;
    odelet_settings settings;
    cvode_settings peer;
    size_t sweep_from, sweep_past; /* steps: where its sweep starts, and the earliest end */
} entrant;

typedef struct lineup {
    entrant entrants[MAX_ENTRANTS];
    size_t count;
} lineup;

/* Adds odelet as a team of its own, and returns that team. */
const char *enter_odelet(lineup *field, odelet_settings settings);
void enter_adams(lineup *field);
void enter_bdf(lineup *field);
/* First with its default of 5 vectors, then with more, and with either side for a preconditioner.
 */
void enter_gmres(lineup *field, bool preconditioned);
void enter_klu(lineup *field); /* if it was built in */
/* Adds both correctors, staggered first. */
void enter_cvodes(lineup *field, cvodes_differences differences);
void enter_runge_kutta(lineup *field); /* those that were built in */

const char *kernel_name(odelet_kernel kernel);
bool kernel_is_available(odelet_kernel kernel);

/* The time of SUNDIALS' N_VLinearSum over that of the same loop compiled here. */
double sundials_slowdown(void);
const char *sundials_version(void);
const char *boost_version(void); /* needs HAVE_BOOST */

#ifdef __cplusplus
}
#endif

#endif
