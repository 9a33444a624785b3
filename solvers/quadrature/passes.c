/* An integral's tolerance applies to its final value, which is known only at the end. So the range
 * may be passed over again: more tightly after cancellation, or with the landmarks that a search
 * found where every sample was 0. Output points wait for a rehearsal of those passes, and then get
 * a replay of the last, so that asking for them changes nothing. */
#include "course.h"
#include "driver.h"
#include "integral.h"
#include "watchdog.h"

enum { MOST_PASSES = 4 };
/* Handlers must not be called twice, so with events there is one pass, with this much in hand. */
#define MARGIN_WITH_EVENTS 1e-3

integral_state *odl_integral_lay_out(size_t n, arena *memory)
{
    integral_state *const in = arena_take(memory, 1, sizeof *in);
    account *const accounts = arena_take(memory, n, sizeof *accounts);
    entry *const entries = arena_take(memory, n, sizeof *entries);
    approach_account *const each = arena_take(memory, n, sizeof *each);
    double *const edge = arena_doubles(memory, n);
    if (in) {
        *in = (integral_state){
            .accounts = accounts, .entries = entries, .edge = edge, .approach = {.each = each}};
    }
    return in;
}

void odl_integral_release(integral_state *in)
{
    odelet_free(in->head);
    odelet_solution_free(in->head_elements);
    odelet_solution_free(in->approach.path);
}

void odl_integral_restart(odelet_solver *s)
{
    integral_state *const in = s->integral;
    in->approach.active = false;
    in->queued = 0;
    in->witness_count = 0;
    s->control.h = 0;
    /* Every infinite range has a finite part, and 0 is where its mass is likeliest to be. */
    if (isinf(s->course.x1 - s->course.x0)) {
        odl_add_stop(s, 0);
    }
    for (size_t k = 0; k < in->landmark_count; k++) {
        odl_add_stop(s, in->landmarks[k]);
    }
}

static void start_pass(odelet_solver *s)
{
    integral_state *const in = s->integral;
    double *const y0 = probe_vector(s, 0);
    for (size_t i = 0; i < s->set.n; i++) {
        account *const a = &in->accounts[i];
        *a = (account){
            .y0 = a->y0, .scale = fabs(a->y0), .target = a->target, .target_mass = a->target_mass};
        y0[i] = a->y0;
    }
    in->elements = 0;
    in->roughness = 0;
    in->slack = 1;
    in->blurred = false;
    odl_rewind(s, y0);
}

void odl_integral_start(odelet_solver *s)
{
    integral_state *const in = s->integral;
    for (size_t i = 0; i < s->set.n; i++) {
        in->accounts[i] =
            (account){.y0 = s->fr.start.value[i], .target = HUGE_VAL, .target_mass = HUGE_VAL};
    }
    in->landmark_count = 0;
    in->range = fabs(s->course.x1 - s->course.x0);
    in->passes = 1;
    in->searched = false;
    in->rehearsed = s->set.event_count > 0;
    in->margin = in->rehearsed ? MARGIN_WITH_EVENTS : 1;
    start_pass(s);
}

double odl_integral_error(const odelet_solver *s, size_t component)
{
    const account *const a = &s->integral->accounts[component];
    return a->error + 2 * a->noise + (a->mass > 0 ? spacing(s->fr.start.value[component]) : 0);
}

static double final_tolerance(const odelet_solver *s, size_t i)
{
    return s->set.atol[i] + s->fr.rtol * fabs(s->fr.start.value[i]);
}

static bool misses_tolerance(const odelet_solver *s, size_t i)
{
    return !(odl_integral_error(s, i) <= final_tolerance(s, i));
}

/* Tightens the targets where that can still help, which it cannot against rounding or noise. */
static bool tighten(odelet_solver *s)
{
    integral_state *const in = s->integral;
    bool tightened = false;
    for (size_t i = 0; i < s->set.n; i++) {
        account *const a = &in->accounts[i];
        const double was = odl_integral_tolerance(s, i, 0, a->mass);
        const double floor = 0.1 * spacing(a->mass);
        if (misses_tolerance(s, i) && a->error > a->noise && a->error < 30 * was &&
            was > 2 * floor) {
            a->target = larger(smaller(final_tolerance(s, i), was / 4) / 2, floor);
            a->target_mass = a->mass;
            tightened = true;
        }
    }
    return tightened;
}

static outcome wants_another_pass(odelet_solver *s, bool *another)
{
    integral_state *const in = s->integral;
    bool empty = false;
    for (size_t i = 0; i < s->set.n; i++) {
        empty |= is_unseen(&in->accounts[i]);
    }
    if (empty && !in->searched && s->course.x0 != s->course.x1) {
        if (odl_search_for_mass(s) == FAILED) {
            return FAILED;
        }
        in->searched = true;
        *another = in->landmark_count > 0;
    }
    *another = *another || (in->passes < MOST_PASSES && tighten(s));
    return GOING;
}

static outcome make_passes(odelet_solver *s, uint64_t *work_before_last)
{
    for (;;) {
        bool another = false;
        *work_before_last = odl_work(s);
        if (odl_run_to(s, s->course.x1) == FAILED || wants_another_pass(s, &another) == FAILED) {
            return FAILED;
        }
        if (!another) {
            s->integral->rehearsed = true;
            return GOING;
        }
        s->integral->passes++;
        start_pass(s);
    }
}

static outcome rehearse(odelet_solver *s)
{
    uint64_t work = 0;
    const outcome result = make_passes(s, &work);
    const bool resumable = result == FAILED && s->failure == ODELET_CANCELLED;
    /* Any other failure comes again in the replay, after the points that lie before it. */
    s->integral->rehearsed = !resumable;
    start_pass(s);
    odl_watch_start(s);
    s->watch.uncounted_work = s->counts[ODELET_EVALUATIONS] - work;
    return resumable ? FAILED : GOING;
}

static outcome check_final_error(odelet_solver *s)
{
    for (size_t i = 0; i < s->set.n; i++) {
        if (misses_tolerance(s, i)) {
            return odl_fail(
                s, ODELET_TOLERANCE_UNREACHABLE, s->x,
                "component %zu is %.17g, with an estimated error of %.2g where %.2g was "
                "asked; loosen rtol, or give an atol if the value is near 0",
                i, s->fr.start.value[i], odl_integral_error(s, i), final_tolerance(s, i));
        }
    }
    return GOING;
}

outcome odl_integrate_to(odelet_solver *s, double target)
{
    const bool to_the_end = target == s->course.x1;
    outcome result = GOING;
    if (!s->integral->rehearsed && target != s->x_out) {
        uint64_t work = 0;
        result = to_the_end ? make_passes(s, &work) : rehearse(s);
    }
    result = result == GOING ? odl_run_to(s, target) : result;
    return result == GOING && to_the_end ? check_final_error(s) : result;
}
