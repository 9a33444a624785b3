/* The values of `first..last by step`, which are never written out. */
#ifndef ODELET_MODEL_PROGRESSION_H
#define ODELET_MODEL_PROGRESSION_H

typedef struct {
    double first, step; /* both times `scale` */
    double scale;       /* makes them whole, so that 3 steps of 0.1 are 0.3 */
    double count;       /* may be infinite */
    double last;        /* the last value itself */
} progression;

/* Without `by`, the step is NaN: then it is 1 or -1. Returns what is wrong, or NULL. */
const char *odl_make_progression(progression *p, double first, double last, double step);
double odl_progression_value(const progression *p, double index);
/* The first value from x on toward `end`, both included, or NaN. */
double odl_progression_next(const progression *p, double x, double end);

#endif
