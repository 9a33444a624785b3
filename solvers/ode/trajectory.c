#include "trajectory.h"

#include "first_step.h"

void odl_trajectory_lay_out(trajectory *t, const problem *p, rhs *f, arena *memory)
{
    odl_stepper_lay_out(&t->st, p, f, p->nodes > 0 && column_count(p) == 0 ? p->nodes : LANES,
                        memory);
    odl_signs_lay_out(&t->signs, &t->st, memory);
    odl_jumps_lay_out(&t->jumps, &t->st, memory);
    odl_branches_lay_out(&t->branches, &t->st, memory);
    odl_sensitivities_lay_out(&t->sensitivities, &t->st, memory);
    odl_sliding_lay_out(&t->sliding, &t->st, memory);
    odl_rounding_lay_out(&t->rounding, &t->st, memory);
    /* None of these keeps anything in its probe. */
    t->first_step = t->growth.doubled = t->forcing.ahead = new_probe(p->n, memory);
    t->predictor.chord = arena_doubles(memory, p->n);
    t->open_slope = arena_doubles(memory, p->n);
}

void odl_trajectory_restart(trajectory *t)
{
    t->continues = t->has_past = t->suspects_rounding = false;
    t->measured_at = UINT64_MAX;
    t->rounding.lowest_step = HUGE_VAL;
    odl_signs_restart(&t->signs);
    odl_jumps_restart(&t->jumps);
}

static outcome open_leg(trajectory *t)
{
    stepper *const st = &t->st;
    frame *const fr = &st->fr;
    if (odl_begin_leg(&st->course, st->x)) { /* y may soon switch f back */
        control_at_most(&st->control, BLIND_RETREAT * st->control.h);
    }
    t->predictor.origin = t->continues ? FROM_ACCEPTED : FROM_TANGENT;
    t->continues = t->has_past = false;
    t->slope_is_exact = true;
    t->growth.next_x = st->x;
    t->forcing.strongest = 0;
    if (odl_sample_point(st->f, on_leg(&st->course, st->x), fr->start.value, fr->start.f) ==
        FAILED) {
        return FAILED;
    }
    const size_t undefined = first_not_finite(fr->start.f, fr->n);
    st->open = undefined < fr->n;
    if (st->open) {
        st->symptoms.culprit = undefined;
        for (size_t i = undefined; i < fr->n; i++) {
            fr->start.f[i] = isfinite(fr->start.f[i]) ? fr->start.f[i] : 0;
        }
        copy_values(t->open_slope, fr->start.f, fr->n);
    }
    odl_weigh_by_start(fr);
    double h = st->control.h;
    const outcome result = h == 0 ? odl_guess_first_step(&t->first_step, st, &h) : GOING;
    control_start(&st->control, h);
    return result;
}

outcome odl_make_slope_exact(trajectory *t)
{
    const stepper *const st = &t->st;
    const state *const start = &st->fr.start;
    if (t->slope_is_exact) {
        return GOING;
    }
    const outcome result =
        odl_sample_point(st->f, on_leg(&st->course, st->x), start->value, start->f);
    t->slope_is_exact = result == GOING;
    return result;
}

/* y has a kink here. */
static void forget_past(trajectory *t)
{
    t->has_past = false;
    t->predictor.origin = FROM_TANGENT;
}

static outcome follow_forcing(trajectory *t)
{
    bool passed = false;
    if (odl_make_slope_exact(t) == FAILED ||
        odl_has_forcing_passed(&t->forcing, &t->st, &passed) == FAILED) {
        return FAILED;
    }
    if (passed) {
        odl_note_pulse(&t->st.course, t->forcing.x, true);
    }
    return GOING;
}

outcome odl_begin_attempt(trajectory *t)
{
    stepper *const st = &t->st;
    if (st->course.fresh && open_leg(t) == FAILED) {
        st->course.fresh = true;
        return FAILED;
    }
    if (st->f->resting.which && odl_make_slope_exact(t) == FAILED) {
        return FAILED;
    }
    if (st->problem->non_negative && odl_update_resting(&t->signs, st)) {
        forget_past(t);
    }
    if (forcing_may_have_passed(&t->forcing, st) && follow_forcing(t) == FAILED) {
        return FAILED;
    }
    if (st->open || !odl_growth_is_due(&t->growth, st)) {
        return GOING;
    }
    return odl_make_slope_exact(t) == FAILED ? FAILED : odl_follow_growth(&t->growth, st);
}

outcome odl_renew_rounding(trajectory *t, double radius, const double *decay)
{
    const stepper *const st = &t->st;
    const bool is_known = t->measured_at == st->elements;
    t->measured_at = st->elements;
    if (!is_known &&
        (odl_make_slope_exact(t) == FAILED || odl_measure_rounding(&t->rounding, 0) == FAILED)) {
        return FAILED;
    }
    const double h = smaller(st->control.h, st->course.longest);
    odl_allow_for_rounding(&t->st.tolerance, &t->st.fr, &t->rounding.levels,
                           (damping){h, radius, decay});
    return GOING;
}

outcome odl_seed_element(trajectory *t, bool tangent_is_unsafe)
{
    stepper *const st = &t->st;
    t->suspects_rounding = false;
    odl_place_element(st);
    if (sees_steps_in_x(st) && odl_check_steps_in_x(&t->rounding) == FAILED) {
        return FAILED;
    }
    seed_source source = odl_expected_curve(&t->predictor, st, st->now.h);
    source.ratio *=
        source.terms == 0 && tangent_is_unsafe && !st->open && t->predictor.origin != FROM_CHORD
            ? 0
            : st->trial.e.map.q;
    st->kernel.gauss->seed(&st->fr, st->nodes, &source);
    return GOING;
}

void odl_after_acceptance(trajectory *t, error_law law, double limit)
{
    stepper *const st = &t->st;
    t->predictor.origin = FROM_ACCEPTED;
    t->has_past = true;
    t->slope_is_exact = t->end_slope_is_exact;
    if (t->sensitivities.count > 0) {
        odl_sensitivities_accepted(&t->sensitivities);
    }
    st->open = false;
    if (t->signs.has_kink) {
        forget_past(t);
    }
    /* An element that was cut short may show that longer ones will do, but not the opposite. */
    const double least = st->now.ends_leg ? st->control.h : 0;
    odl_control_accept(&st->control, law, st->now.h, st->now.error, limit);
    control_at_least(&st->control, least);
    const double pulse = passed_pulse(&t->jumps);
    if (!isnan(pulse)) {
        odl_note_pulse(&st->course, pulse, false);
    }
}

/* Puts stops on either side of a break, as far as they come before `to`; false if none does. */
static bool bracket_break(stepper *st, const jump_finding *found, double to)
{
    const break_site *const site = &found->site;
    const double stops[] = {site->right, site->left};
    const size_t count = site->kind == BREAK_NONE ? 0 : site->left == site->right ? 1 : 2;
    bool any = false;
    st->watch.now.jumps += site->kind == BREAK_JUMP;
    for (size_t k = 0; k < count; k++) {
        any |= before(&st->course, stops[k], to) &&
               odl_add_stop(&st->course, st->x, stops[k], found->is_timed);
    }
    return any;
}

outcome odl_check_sliding(trajectory *t, double h, bool *slides)
{
    stepper *const st = &t->st;
    if (!may_slide(st, h)) {
        return GOING;
    }
    t->slope_is_exact = false; /* one that is a rounding of y off may be from across the jump */
    if (odl_make_slope_exact(t) == FAILED ||
        odl_check_for_sliding(&t->sliding, h, slides) == FAILED) {
        return FAILED;
    }
    return *slides && watch_slide(&st->watch) ? odl_fail_for_chattering(st) : GOING;
}

/* Looks for a break in the rejected element. If there is one, it gets stops. */
static outcome answer_break(trajectory *t, outcome why, bool *answered)
{
    stepper *const st = &t->st;
    const double to = st->trial.e.map.to;
    const bool suspected = odl_suspects_break(&t->jumps, why);
    if (why == UNDEFINED || st->open) {
        return GOING;
    }
    bool slides = false;
    if (odl_check_sliding(t, st->now.h, &slides) == FAILED) {
        return FAILED;
    }
    if (suspected) { /* the rejected end may be far off, and would make any jump look small */
        odl_weigh_by_start(&st->fr);
    }
    jump_finding found = {.site = {.kind = BREAK_NONE}};
    if (suspected &&
        odl_look_for_jump(&t->jumps, why, odl_expected_curve(&t->predictor, st, st->now.h),
                          &found) == FAILED) {
        return FAILED;
    }
    *answered = bracket_break(st, &found, to);
    if (*answered || !suspected) {
        return GOING;
    }
    return odl_make_slope_exact(t) == FAILED ? FAILED : odl_note_forcing(&t->forcing, st);
}

/* The nodes of a shorter element miss a point where f is undefined, unless that is the leg's end or
 * x is coarse. There the course must keep off it. */
static bool avoids_undefined_point(stepper *st)
{
    course *const c = &st->course;
    const double x = st->symptoms.culprit_x;
    const size_t last_node = node_index(st->fr.n, st->symptoms.culprit, st->nodes->count - 1);
    const bool is_defined_beyond = isfinite(st->fr.F[last_node]);
    return (st->trial.e.map.to == c->to && odl_keep_off_end(c, st->x)) ||
           (sees_steps_in_x(st) && is_defined_beyond && before(c, st->x, x) &&
            before(c, x, c->to) && odl_add_stop(c, st->x, x, true));
}

static void shrink(trajectory *t, outcome why, error_law law, double excess)
{
    stepper *const st = &t->st;
    if (why == GOING) {
        odl_control_reject(&st->control, law, st->now.h, st->now.error);
        odl_keep_rejected(&t->predictor, st);
    } else {
        odl_control_retreat(&st->control, st->now.h,
                            why == DIVERGED ? 0.5 / excess : BLIND_RETREAT);
    }
}

outcome odl_after_rejection(trajectory *t, outcome why, error_law law, double excess)
{
    stepper *const st = &t->st;
    if (t->predictor.origin == FROM_REJECTED || !t->has_past) { /* overwritten, or only a hint */
        t->predictor.origin = FROM_TANGENT;
    }
    if (t->sensitivities.is_cut) {
        t->sensitivities.is_cut = false;
        return GOING;
    }
    t->suspects_rounding = why == DIVERGED || st->control.rejected;
    if (why == UNDEFINED && avoids_undefined_point(st)) {
        return GOING;
    }
    if (why == UNDEFINED && !st->open && is_often_undefined(&st->watch)) {
        odl_weigh_by_start(&st->fr);
        if (odl_find_edge(&t->signs.domain) == FAILED) {
            return FAILED;
        }
    }
    const double landing = larger(t->signs.landing, t->branches.landing);
    if (why == GOING && landing > 0) {
        odl_control_retreat(&st->control, st->now.h, landing);
        return GOING;
    }
    bool found = false;
    if (answer_break(t, why, &found) == FAILED) {
        return FAILED;
    }
    if (!found) {
        shrink(t, why, law, excess);
    }
    return GOING;
}

outcome odl_check_noise(trajectory *t)
{
    bool noisy = false;
    if (!t->st.watch.is_hopeless || t->st.course.fresh) {
        return GOING;
    }
    if (odl_make_slope_exact(t) == FAILED || odl_is_noisy(&t->rounding, &noisy) == FAILED) {
        return FAILED;
    }
    t->measured_at = UINT64_MAX;
    return watch_noise(&t->st.watch, noisy) ? odl_fail_for_stall(&t->st, false) : GOING;
}
