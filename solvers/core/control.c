#include "control.h"

/* The most that a falling trend of ideal lengths is carried forward. A rising one is not. */
#define STEEPEST_TREND 0.5
/* With this much room an estimate may be noise, and has no trend. */
#define NOISY_ROOM 2.5
/* Beyond these an estimate says little: it is rounding noise, or no longer asymptotic. */
#define MOST_GROWTH 10.0
#define MOST_SHRINKAGE 0.1
#define SMALLEST_ERROR 1e-30

void odl_control_accept(controller *c, error_law law, double h, double error, double limit)
{
    const double room = rough_power(larger(error, SMALLEST_ERROR) / law.aim, -law.exponent);
    const double ideal = h * room;
    /* Gustafsson's prediction. */
    const bool trending = c->ideal > 0 && room < NOISY_ROOM;
    const double trend = trending ? clamp(ideal / c->ideal, STEEPEST_TREND, 1) : 1;
    const double most = smaller(limit, c->rejected ? 1 : MOST_GROWTH);
    *c = (controller){.h = h * smaller(room * trend, most), .ideal = room < NOISY_ROOM ? ideal : 0};
}

void odl_control_reject(controller *c, error_law law, double h, double error)
{
    /* A second rejection shows that the law does not hold here. */
    const double factor = rough_power(error / law.aim, -law.exponent);
    odl_control_retreat(c, h, clamp(factor, MOST_SHRINKAGE, c->rejected ? 0.5 : 0.9));
}

void odl_control_retreat(controller *c, double h, double factor)
{
    c->h = h * factor;
    c->rejected = true;
}
