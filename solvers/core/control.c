#include "control.h"

/* With this much room an estimate may be noise, and has no trend. */
#define NOISY_ROOM 2.5
/* A retreat is worth another attempt only between these factors. */
#define LEAST_RETREAT 0.9
#define FARTHEST_RETREAT 1e-4

void odl_control_accept(controller *c, error_law law, double h, double error, double limit)
{
    const double room = rough_power(error / law.aim, -law.exponent);
    const double ideal = h * room;
    /* Gustafsson's prediction: a falling trend goes on, up to a halving. A rising one does not. */
    const bool trending = c->ideal > 0 && room < NOISY_ROOM;
    const double trend = trending ? clamp(ideal / c->ideal, 0.5, 1) : 1;
    const double most = smaller(limit, c->rejected ? 1 : MOST_CHANGE);
    *c = (controller){.h = h * smaller(room * trend, most), .ideal = room < NOISY_ROOM ? ideal : 0};
}

void odl_control_reject(controller *c, error_law law, double h, double error)
{
    const double factor = rough_power(error / law.aim, -law.exponent);
    odl_control_retreat(c, h, larger(factor, 1 / MOST_CHANGE));
}

void odl_control_retreat(controller *c, double h, double factor)
{
    /* Each further rejection shows more clearly that no law holds here. */
    const double most =
        c->rejected == 0 ? LEAST_RETREAT : larger(ldexp(1, -(int)c->rejected), 1 / MOST_CHANGE);
    c->h = larger(h * clamp(factor, FARTHEST_RETREAT, most), DBL_MIN); /* 0 would mean no guess */
    c->rejected++;
}
