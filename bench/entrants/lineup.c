#include "entrant.h"
#include "support.h"

#include <stdio.h>

static entrant *enter(lineup *field, const char *name, const char *team, solve_function *solve)
{
    if (field->count == MAX_ENTRANTS) {
        die("too many entrants");
    }
    entrant *added = &field->entrants[field->count++];
    *added = (entrant){.solve = solve};
    snprintf(added->name, sizeof added->name, "%s", name);
    snprintf(added->team, sizeof added->team, "%s", team);
    return added;
}

const char *enter_odelet(lineup *field, odelet_settings settings)
{
    const char *callback = settings.formulas ? "formulas" : settings.batch ? "batch" : "point";
    char name[NAME_BYTES];
    if (settings.nodes > 0) {
        snprintf(name, sizeof name, "odelet %s (%zu nodes)", callback, settings.nodes);
    } else if (settings.kernel != ODELET_KERNEL_BEST) {
        snprintf(name, sizeof name, "odelet %s (%s)", callback, kernel_name(settings.kernel));
    } else {
        snprintf(name, sizeof name, "odelet %s%s", callback,
                 settings.method == ODELET_FIXED_POINT ? " (fixed point)" : "");
    }
    entrant *added = enter(field, name, name, solve_with_odelet);
    added->settings = settings;
    return added->team;
}

void enter_adams(lineup *field)
{
    enter(field, "CVODE Adams", TEAM_CVODE, solve_with_adams);
}

void enter_bdf(lineup *field)
{
    enter(field, "CVODE BDF", TEAM_CVODE, solve_with_bdf);
}

void enter_gmres(lineup *field, bool preconditioned)
{
    enter(field, "CVODE GMRES(5)", TEAM_CVODE, solve_with_gmres)->peer.krylov_vectors = 5;
    enter(field, "CVODE GMRES(20)", TEAM_CVODE, solve_with_gmres)->peer.krylov_vectors = 20;
    if (preconditioned) {
        enter(field, "CVODE GMRES(20) right", TEAM_CVODE, solve_with_gmres)->peer =
            (cvode_settings){.krylov_vectors = 20, .from_right = true};
    }
}

void enter_klu(lineup *field)
{
    (void)field;
#ifdef HAVE_KLU
    enter(field, "CVODE KLU", TEAM_CVODE, solve_with_klu);
#endif
}

void enter_cvodes(lineup *field, cvodes_differences differences)
{
    static const char *const kinds[DIFFERENCE_KINDS] = {"centred", "forward", "given order 2",
                                                        "given order 4"};
    const char *team = differences <= OWN_FORWARD ? TEAM_CVODES : TEAM_HELPED_CVODES;
    for (int staggered = 1; staggered >= 0; staggered--) {
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "CVODES %s (%s)", staggered ? "staggered" : "simultaneous",
                 kinds[differences]);
        enter(field, name, team, solve_with_cvodes)->peer =
            (cvode_settings){.staggered = staggered, .differences = differences};
    }
}

void enter_runge_kutta(lineup *field)
{
    (void)field;
#ifdef HAVE_GSL
    enter(field, "GSL rk8pd", TEAM_RUNGE_KUTTA, solve_with_rk8pd);
#endif
#ifdef HAVE_BOOST
    enter(field, "Boost RKF78", TEAM_RUNGE_KUTTA, solve_with_rkf78);
#endif
}
