/* Quadrature: the propagation loop with a y-independent f, which needs one sweep.
 *
 * Both ends of a leg are open: f is sampled just inside them. An end that is singular or infinite
 * is reached by an approach, in elements that are logarithmic in the distance. A start of that
 * kind is a head: the same approach, made backward by a second solver and then turned round. */
#ifndef ODELET_INTEGRAL_H
#define ODELET_INTEGRAL_H

#include "limit.h"
#include "solver.h"

/* The accounts of one component. */
typedef struct {
    double y0;
    double scale;       /* the largest |y| so far */
    double mass;        /* the integral of |f| so far */
    double glimpse;     /* the largest mass that a rough look has suggested */
    double target;      /* the most that the final error may be, as an earlier pass found, */
    double target_mass; /* and the mass then */
    double error;       /* the sum of the elements' errors */
    double noise;       /* the root of the sum of squares of those that are rounding */
} account;

/* What the trial element would add to an account. */
typedef struct {
    double mass, error, noise;
} entry;

/* What an approach keeps of one component. */
typedef struct {
    double y;         /* where it began */
    double noise;     /* of the account, then */
    double envelope;  /* of |f|, where the scouts set out */
    double remainder; /* an estimate of what is left beyond the last element */
    double means[2 * FEWEST_TERMS + 6], spreads[5]; /* of y in the latest windows, newest last */
} approach_account;

typedef struct {
    bool active;
    bool barred;   /* f is not finite on the way, so the leg goes on in plain elements */
    bool examined; /* since the last accepted element */
    bool cut_short;
    bool is_level;         /* f hardly changed across the last element */
    double retry_below;    /* the distance from which a plain last element may be tried */
    double origin, side;   /* x = origin + side * distance */
    double outward;        /* 1 toward infinity, -1 toward the origin */
    double first, horizon; /* distances: where it began, and beyond which x says nothing */
    odelet_solution *path; /* the elements so far */
    uint64_t first_work;
    double alive_until;  /* the farthest distance at which scouts found f to matter */
    double swells_until; /* and to be larger than here */
    bool scouted, settles;
    double next_window;
    size_t windows, window_elements;
    approach_account *each;
} approach;

/* A run of ever shorter elements, in their chart. */
typedef struct {
    chart_kind kind;
    double longest, latest, travelled;
} stride_memory;

enum { MOST_WITNESSES = 16, MOST_LANDMARKS = 16 };

struct integral_state {
    account *accounts;
    entry *entries;
    double *edge;       /* f where the next element starts, or just inside a leg */
    size_t elements;    /* in this pass, those of heads included */
    size_t worst;       /* the component that decided the trial's error */
    bool rough;         /* its series has stopped falling */
    bool blurred;       /* the rounding of x has shown in f */
    unsigned roughness; /* rough elements of late */
    double slack;       /* on the tolerance, while f is noise */
    double bad_x;       /* where f was last not finite */

    /* Places where a rejected element saw something, which its successors must explain. */
    double witnesses[MOST_WITNESSES];
    size_t witness_count;
    /* Places where a search found f not to be 0. */
    double landmarks[MOST_LANDMARKS];
    size_t landmark_count;

    double range;   /* the length of the whole, also in a head */
    double longest; /* element, on the whole */
    double reach;   /* the longest plain element on this leg */
    bool at_leg_start;
    unsigned start_rejections;
    stride_memory stride;
    approach approach;

    odelet_solver *head;
    odelet_solution *head_elements;
    size_t queued;  /* of those, still to be turned round */
    unsigned depth; /* 0 unless this solver is itself a head */

    bool rehearsed; /* the targets and landmarks are final */
    double margin;  /* on the tolerance of every element */
    bool searched;
    unsigned passes;
};

integral_state *odl_integral_lay_out(size_t n, arena *memory);
void odl_integral_release(integral_state *in);

/* At the start of a run, and of a pass or what follows an event. */
void odl_integral_start(odelet_solver *s);
void odl_integral_restart(odelet_solver *s);

/* As odl_run_to, in as many passes as the final value's tolerance needs. */
outcome odl_integrate_to(odelet_solver *s, double target);

double odl_integral_error(const odelet_solver *s, size_t component);

/* What the final error may be, as far as is known with y and the mass at these values. */
double odl_integral_tolerance(const odelet_solver *s, size_t component, double y, double mass);

static inline double odl_tolerance_so_far(const odelet_solver *s, size_t i)
{
    return odl_integral_tolerance(s, i, s->fr.start.value[i], s->integral->accounts[i].mass);
}

/* ---- One element ---- */

/* From f to what the element integrates. */
static inline double stretch_at(const chart *map, double x)
{
    return map->kind == CHART_LOG ? x - map->origin : 1;
}

static inline double *node_value(const frame *fr, size_t i, size_t k)
{
    return &fr->F[node_index(fr->n, i, k)];
}

double odl_integral_correct(odelet_solver *s);
outcome odl_integral_judge(odelet_solver *s);

/* Makes the trial element's start and end agree with its polynomial, for one not iterated. */
outcome odl_integral_ready(odelet_solver *s);

typedef enum { TROUBLE_AT_START, TROUBLE_INSIDE, TROUBLE_AT_END } trouble_spot;

typedef struct {
    trouble_spot spot;
    double x;        /* a node */
    double from, to; /* around it */
} trouble;

/* Where the rejected element is least like a polynomial. */
trouble odl_integral_trouble(const odelet_solver *s);

void odl_add_witness(odelet_solver *s, double x);

static inline error_law integral_law(const odelet_solver *s)
{
    return (error_law){.exponent = 1 / (double)(s->nodes->count + 1), .aim = 0.1};
}

/* ---- Breaks ---- */

outcome odl_integral_rejected(odelet_solver *s, outcome why);
void odl_learn_from_acceptance(odelet_solver *s);

/* Elements shrink in step with the distance to a singularity, and so creep up to it without ever
 * meeting it. Their trend tells where to look. */
outcome odl_look_ahead(odelet_solver *s);

/* Covers about that much of a leg's start by a head, where one is allowed. */
outcome odl_take_head(odelet_solver *s, double length);

/* ---- Ends ---- */

/* Starts an approach to the leg's end; false if x is too coarse there. */
bool odl_begin_approach(odelet_solver *s);
void odl_abandon_approach(odelet_solver *s);

/* Places the next element (GOING), or the one that closes the leg (READY). */
outcome odl_continue_approach(odelet_solver *s);
outcome odl_record_approach(odelet_solver *s);

typedef enum { BY_NEGLECT, BY_EXTRAPOLATION, BY_AVERAGING } closure;

/* Makes the trial element the rest of the leg: a power of the distance, or the limit. */
outcome odl_close_leg(odelet_solver *s, closure how);

outcome odl_fail_for_divergence(odelet_solver *s, size_t component);

/* After f was not finite on the way, or fell to 0 where x^n overflows. */
void odl_approach_meets_wall(odelet_solver *s);

/* Follows an approach that oscillates, until odl_oscillation_limit has the last word. */
outcome odl_average_oscillation(odelet_solver *s, double distance, bool *settled);
limit odl_oscillation_limit(const odelet_solver *s, size_t component);

/* Integrates from s->x to the anchor as a head, whose elements odl_next_from_head then gives. */
outcome odl_integrate_head(odelet_solver *s, double anchor);
outcome odl_next_from_head(odelet_solver *s);

/* ---- Samples without elements ---- */

/* One batch across a finite range, for the size of what is to come. */
outcome odl_glimpse(odelet_solver *s);

/* Shortens a length from the start of an infinite leg to where f first does something. */
outcome odl_find_scale(odelet_solver *s, double *length);

/* Looks ahead of an approach, and sets alive_until and settles. */
outcome odl_scout(odelet_solver *s);

/* Combs the range for the components that were 0 in every sample, and sets the landmarks. */
outcome odl_search_for_mass(odelet_solver *s);

/* Below this a mass is underflow, and no evidence of anything. */
#define LEAST_MASS 1e-280
/* The share of the tolerance that the unsampled rest of an approach may take. */
#define NEGLIGIBLE 0.03

/* Whether a finished pass saw nothing of a component, or only the unresolved flank of something. */
static inline bool is_unseen(const account *a)
{
    return a->mass < LEAST_MASS || (a->error > a->mass && a->error < a->glimpse);
}

static inline double distance_now(const odelet_solver *s)
{
    return fabs(s->x - s->integral->approach.origin);
}

static inline bool is_negligible(const odelet_solver *s, size_t i)
{
    return s->integral->approach.each[i].remainder <= NEGLIGIBLE * odl_tolerance_so_far(s, i);
}

static inline double approach_x(const approach *a, double distance)
{
    return a->origin + a->side * distance;
}

static inline bool is_beyond(const approach *a, double distance, double other)
{
    return a->outward > 0 ? distance > other : distance < other;
}

#endif
