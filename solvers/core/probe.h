/* A point off the elements at which f is looked at. */
#ifndef ODELET_PROBE_H
#define ODELET_PROBE_H

#include "stepper.h"

typedef struct {
    double x;
    double *y, *f;
} probe;

static inline probe new_probe(size_t n, arena *memory)
{
    double *const y = arena_doubles(memory, n);
    return (probe){.y = y, .f = arena_doubles(memory, n)};
}

/* Puts it where the accepted elements end. */
static inline void reset_probe(probe *p, const stepper *st)
{
    p->x = st->x;
    copy_values(p->y, st->fr.start.value, st->fr.n);
}

static inline outcome sample_probe(probe *p, const stepper *st)
{
    return odl_sample_point(st->f, on_leg(&st->course, p->x), p->y, p->f);
}

/* Moves it that far along `slope`, which may be its own f, and samples f there. */
static inline outcome euler_step(probe *p, const stepper *st, double length, const double *slope)
{
    const double step = st->course.direction * length;
    p->x += step;
    for (size_t i = 0; i < st->fr.n; i++) {
        p->y[i] += step * slope[i];
    }
    return sample_probe(p, st);
}

#endif
