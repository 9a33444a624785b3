#include "sliding.h"

/* The way back from a jump may be this much slower than the way across. */
#define RETURN_REACH 64
/* A jump that moves y by fewer tolerances than this may be rounding. */
#define FAINTEST_JUMP 1e-9
/* Enough for even a fifth root to lose most of its height. */
enum { CLOSING_HALVINGS = 16 };

void odl_sliding_lay_out(sliding_check *c, const stepper *st, arena *memory)
{
    c->st = st;
    c->turned = new_probe(st->fr.n, memory);
    c->straight = new_probe(st->fr.n, memory);
    c->beyond = arena_doubles(memory, st->fr.n);
}

/* The far side of a narrow pulse in x also has the f of the near side, whichever way y goes. */
static outcome depends_on_y(sliding_check *c, double length, double jump, bool *depends)
{
    const stepper *const st = c->st;
    const frame *const fr = &st->fr;
    c->straight.x = c->turned.x;
    for (size_t i = 0; i < fr->n; i++) {
        c->straight.y[i] =
            c->turned.y[i] + st->course.direction * length * (fr->start.f[i] - c->beyond[i]);
    }
    const outcome result = sample_probe(&c->straight, st);
    *depends = odl_weighted_distance(fr, c->straight.f, c->turned.f) > jump / 2;
    return result;
}

/* On a coarse scale a root looks like a jump, but its height falls as the bracket closes. */
static outcome is_discontinuous(sliding_check *c, double reach, double jump, bool *is_jump)
{
    const stepper *const st = c->st;
    const frame *const fr = &st->fr;
    double *const before = c->turned.f;
    double near = 0;
    copy_values(before, fr->start.f, fr->n);
    for (unsigned k = 1; k <= CLOSING_HALVINGS; k++) {
        const double middle = near + ldexp(reach, -(int)k);
        reset_probe(&c->straight, st);
        if (euler_step(&c->straight, st, middle, fr->start.f) == FAILED) {
            return FAILED;
        }
        const bool is_beyond = odl_weighted_distance(fr, c->straight.f, before) >
                               odl_weighted_distance(fr, c->straight.f, c->beyond);
        copy_values(is_beyond ? c->beyond : before, c->straight.f, fr->n);
        near = is_beyond ? near : middle;
    }
    *is_jump = odl_weighted_distance(fr, before, c->beyond) > jump / 2;
    return GOING;
}

/* Filippov's condition: f jumps just ahead, and following it from beyond the jump leads back across
 * it, where going straight on does not. */
static outcome pushes_back(sliding_check *c, double reach, bool *back)
{
    const stepper *const st = c->st;
    const frame *const fr = &st->fr;
    reset_probe(&c->turned, st);
    if (euler_step(&c->turned, st, reach, fr->start.f) == FAILED) {
        return FAILED;
    }
    copy_values(c->beyond, c->turned.f, fr->n);
    const double jump = odl_weighted_distance(fr, fr->start.f, c->beyond);
    if (!(jump * reach > FAINTEST_JUMP) || first_not_finite(c->beyond, fr->n) < fr->n) {
        return GOING;
    }
    const double return_reach = RETURN_REACH * smaller(reach, 2 / jump);
    c->straight.x = c->turned.x;
    copy_values(c->straight.y, c->turned.y, fr->n);
    if (euler_step(&c->turned, st, return_reach, c->beyond) == FAILED ||
        euler_step(&c->straight, st, larger(return_reach, reach), fr->start.f) == FAILED) {
        return FAILED;
    }
    const bool returns = odl_weighted_distance(fr, c->turned.f, c->beyond) > jump / 2 &&
                         odl_weighted_distance(fr, c->straight.f, c->beyond) < jump / CLEARLY;
    if (returns && depends_on_y(c, return_reach, jump, back) == FAILED) {
        return FAILED;
    }
    return *back ? is_discontinuous(c, reach, jump, back) : GOING;
}

outcome odl_check_for_sliding(sliding_check *c, double h, bool *slides)
{
    const stepper *const st = c->st;
    const double speed = odl_weighted_distance(&st->fr, st->fr.start.f, NULL);
    const double move = h * speed;
    return speed > 0 ? pushes_back(c, 2 * clamp(2 * move, HARMLESS, 2) / speed, slides) : GOING;
}
