/* The solver's state, one small type per concern, and the calls that every part uses.
 *
 * A run goes from x0 to x1 in legs, which end at stops. A leg is covered by elements, and each
 * element by one or more attempts. */
#ifndef ODELET_SOLVER_H
#define ODELET_SOLVER_H

#include "control.h"
#include "kernel.h"
#include "shifted.h"
#include "solution.h"

#define NO_COMPONENT SIZE_MAX
/* Below this, rounding hides the errors that the solver must see to steer. */
#define LEAST_RTOL 1e-14

/* ---- What the user gave ---- */

typedef struct {
    odelet_event g;
    odelet_direction direction;
    odelet_handler on_hit;
} event;

typedef struct {
    size_t n;
    odelet_rhs point; /* one of the two is NULL */
    odelet_rhs_batch batch;
    void *data;
    double rtol;
    double *atol;
    odelet_method method;
    bool y_independent;
    double *stops; /* rising */
    size_t stop_count;
    band shape;
    odelet_jacobian jacobian;
    bool *non_negative;
    size_t nodes;
    double first_step, max_step;
    uint64_t work_limit;
    odelet_progress progress;
    kernels kernel;
    event *events;
    size_t event_count;
} settings;

/* ---- One attempt at an element ---- */

typedef enum {
    GOING,     /* so far, so good */
    READY,     /* the element was known already, and needs no iteration */
    UNDEFINED, /* f was not finite somewhere */
    DIVERGED,  /* the iteration did not converge */
    FAILED     /* the run must end, with s->failure */
} outcome;

typedef struct {
    double h;       /* length, in the element's chart */
    double end_low; /* the part of the end that map.to is too coarse to hold */
    bool ends_leg;
    double error;    /* in tolerances */
    residuals parts; /* of the error, for the paper's element */
    double landing;  /* the share of it after which a non-negative component meets 0, or 0 */
    unsigned sweeps;
    outcome setback; /* why a correction gave NaN */
    double rate;     /* mean contraction of a sweep; 0 if unknown */
} attempt;

typedef struct {
    element e;
    double *sizes; /* the largest weighted |B_mu| */
} solved_element;

/* A kind of element with its iteration: the steps that the propagation loop takes. */
typedef struct {
    outcome (*seed)(odelet_solver *s); /* places the element, and guesses its node values */
    /* After f was sampled at the nodes: their largest change, in tolerances, or NaN. */
    double (*correct)(odelet_solver *s);
    outcome (*judge)(odelet_solver *s); /* sets the end and the error */
    void (*accepted)(odelet_solver *s); /* sizes the next element */
    outcome (*rejected)(odelet_solver *s, outcome why);
    double goal;           /* the iteration's error, in tolerances, at which it stops */
    double least_rate;     /* that is believed: a fast start may hide a slow mode */
    unsigned grace, limit; /* sweeps before it must contract, and at most */
} scheme;

extern const scheme odl_fixed_point, odl_newton, odl_quadrature;

/* ---- The parts of a run ---- */

enum { MOST_FOUND_STOPS = 32 };

/* The spacing of the found stops that the run has passed. */
typedef struct {
    double last_x, last_gap;
    double narrow, wide; /* of the recent gaps; 0 before the first */
} rhythm;

typedef struct {
    double x0, x1, direction;
    double from, to;        /* the leg */
    double lowest, highest; /* where f may be called on it: just short of a stop */
    double longest;         /* element: the user's limit, or else a share of the range */
    bool fresh;             /* no attempt has been made on the leg */
    bool after_stop;        /* f is taken from beyond the leg's start */
    bool open;              /* f is unknown where the next element starts */
    size_t found_count;
    double found[MOST_FOUND_STOPS]; /* stops that the solver added, nearest last */
    rhythm breaks;
} course;

typedef enum { FROM_TANGENT, FROM_ACCEPTED, FROM_REJECTED } seed_origin;

typedef struct {
    seed_origin origin;
    double rejected_q;
    element tangent;
} guide;

typedef struct {
    double suspect_until; /* the end of the last rejected element */
    unsigned surprises;
    double surprise_x, gap; /* the last of them, and its distance from the one before */
    uint64_t fence_element; /* the last element for which breaks were looked for, */
    unsigned fences_here;   /* and how many were found */
    bool broken_at_zero;    /* a search has led to a leg's end at 0 */
    unsigned slides;        /* jumps in a row that pushed y straight back, */
    double slide_x;         /* and the last of them */
} jump_memory;

typedef struct {
    unsigned attempts, rejections, undefined, jumps, stiff; /* in this window */
    double window_x, last_advance;
    uint64_t window_work;
    unsigned slow_windows, noisy_windows; /* in a row */
    double target;                        /* the x that the user is waiting for */
    double pace_x;
    uint64_t pace_work, uncounted_work, event_work;
    double first, longest;    /* of the steps so far */
    double calm_slope;        /* max |f| when h fell far below the longest */
    size_t culprit;           /* the last component that was not finite */
    unsigned since_undefined; /* rejections */
} watchdog;

/* Rough times of the steps, per component, on one scale. They leave f out, as cheap. */
typedef struct {
    double sweep, iteration, factorisation, jacobian;
} step_costs;

typedef struct {
    arena memory;
    const radau_table *table;
    shifted_systems matrices;
    double *Z, *W, *power_vector;
    double *residual, *correction; /* of the last iteration */
    double stagnant;               /* the largest weighted residual that it failed to halve */
    step_costs cost;
    unsigned jacobians; /* since Newton took over */
    bool has_jacobian, jacobian_is_fresh;
    bool distrusts_callback; /* differences have done far better in this run */
    double factored_q;       /* 0 if there is no factorisation */
    double wasted;           /* iterations that a new Jacobian would have saved */
    double stretch;          /* of the power vector by J, last time */
} newton_state;

typedef struct {
    double evidence; /* that the other method would be cheaper, in elements */
    double patience;
    double wanted_h;   /* the length at which sweeps last ran away */
    double radius;     /* of the Jacobian's spectrum */
    double rate_per_x; /* the contraction of a sweep, per unit of h */
    unsigned stay;     /* elements since the last switch */
} switch_state;

typedef struct event_state event_state;
typedef struct integral_state integral_state;

typedef struct {
    event_state *each;
    bool pending; /* the accepted element is good only up to x */
    double x;
    odelet_status trouble; /* found there instead of a root */
    size_t culprit;
    double restart_x;
} event_scan;

struct odelet_solver {
    settings set;
    bool borrows_settings; /* a copy made by odl_clone */

    arena memory;
    size_t memory_blocks;
    frame fr;
    solved_element trial, accepted;
    double *points; /* two blocks, for a callback of the other shape */
    double *probe;  /* PROBE_VECTORS vectors, for whoever looks at f between elements */

    bool running;
    double x, low; /* the end of the accepted elements is x + low */
    double x_out;  /* of the y last handed back */
    const scheme *scheme;
    const gauss_table *table;
    const node_set *nodes;
    course course;
    controller control;
    attempt now;
    guide guide;
    double *own_atol;   /* the user's, or less where a sign went wrong */
    double *open_slope; /* what is finite of f at an open start */
    bool *pinned;       /* non-negative, at 0, and pushed against it */
    bool any_pinned;
    bool floors_due; /* a rejection suggests inherited rounding */
    size_t *link_table;
    unsigned link_searches;
    jump_memory jumps;
    watchdog watch;
    newton_state newton;
    switch_state switching;
    event_scan events;
    integral_state *integral; /* NULL unless y-independent */
    odelet_solution *record;  /* where accepted elements go, or NULL */

    uint64_t counts[ODELET_EVENT_HITS + 1];
    odelet_status failure;
    char message[320];
};

enum { PROBE_VECTORS = 6 };

/* A solver that borrows the settings of s, or NULL. */
odelet_solver *odl_clone(const odelet_solver *s);

/* Makes the workspace fit the settings; false if memory runs out. */
bool odl_provide_workspace(odelet_solver *s);
void odl_release_workspace(odelet_solver *s);

/* These record the status and its message. odl_fail puts x into the message. */
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1), cold))
odelet_status odl_refuse(odelet_solver *s, odelet_status status, const char *format, ...)
    PRINTF_LIKE(3);
outcome odl_fail(odelet_solver *s, odelet_status status, double x, const char *format, ...)
    PRINTF_LIKE(4);
outcome odl_fail_for_memory(odelet_solver *s);

/* The propagation loop: makes attempts until one element is accepted. */
outcome odl_next_element(odelet_solver *s);

/* Whether a comes strictly before b in the order of travel. */
static inline bool before(const odelet_solver *s, double a, double b)
{
    return s->course.direction > 0 ? a < b : a > b;
}

static inline double *probe_vector(const odelet_solver *s, size_t which)
{
    return s->probe + which * s->set.n;
}

#endif
