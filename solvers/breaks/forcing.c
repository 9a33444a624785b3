#include "forcing.h"

static outcome measure(forcing_watch *w, const stepper *st, double h, double *strength)
{
    const double gap = smaller(h, st->course.longest) / OTHER_SCALE;
    reset_probe(&w->ahead, st);
    w->ahead.x += st->course.direction * gap;
    w->h = h;
    const outcome result = sample_probe(&w->ahead, st);
    *strength = odl_weighted_distance(&st->fr, w->ahead.f, st->fr.start.f) / gap;
    return result;
}

outcome odl_note_forcing(forcing_watch *w, const stepper *st)
{
    double strength = 0;
    const outcome result = measure(w, st, st->now.h, &strength);
    if (strength * st->now.h * st->now.h > 1) {
        w->strongest = larger(strength, w->strongest);
        w->x = st->x;
    }
    return result;
}

outcome odl_has_forcing_passed(forcing_watch *w, const stepper *st, bool *passed)
{
    double strength = 0;
    const outcome result = measure(w, st, st->control.h, &strength);
    *passed = result == GOING && strength < DBL_EPSILON * w->strongest;
    w->strongest = *passed ? 0 : w->strongest;
    return result;
}
