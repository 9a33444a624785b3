#include "element.h"

#include "basis.h"
#include "scalar/scalar.h"

/* For the power chart: 0 at the origin and 1 at the other end. */
static double share_of_power(const chart *map, double x)
{
    return pow(fabs((x - map->origin) / (map->to - map->from)), map->q);
}

double odl_chart_t(const chart *map, double x)
{
    if (map->kind == CHART_LINEAR) {
        return ((x - map->from) - map->low) / map->q;
    }
    if (map->kind == CHART_LOG) {
        const double distance = map->from - map->origin;
        const double growth = (x - map->from) / distance;
        return (fabs(growth) < 0.5 ? log1p(growth) : log((x - map->origin) / distance)) / map->q;
    }
    if (map->kind == CHART_POWER) {
        const double share = share_of_power(map, x);
        return 2 * (map->from == map->origin ? share : 1 - share);
    }
    return isinf(map->to) ? 2 : 0;
}

double odl_chart_x(const chart *map, double t)
{
    if (map->kind == CHART_LINEAR) {
        return map->from + (map->low + map->q * t);
    }
    return map->origin + (map->from - map->origin) * exp(map->q * t);
}

double odl_chart_stretch(const chart *map, double x)
{
    if (map->kind == CHART_LINEAR) {
        return map->q;
    }
    if (map->kind == CHART_LOG) {
        return map->q * (x - map->origin);
    }
    if (map->kind == CHART_POWER) {
        const double length = map->to - map->from;
        return length * pow(fabs((x - map->origin) / length), 1 - map->q) / (2 * map->q);
    }
    return INFINITY;
}

double odl_element_rise(const element *e, size_t component, double t)
{
    return e->slope[component] * t +
           odl_basis_sum(BASIS_U, e->count, e->B + component * e->stride, t);
}

static double slope_at(const element *e, size_t component, double t)
{
    return e->slope[component] + odl_basis_sum(BASIS_S, e->count, e->B + component * e->stride, t);
}

void odl_element_eval(const element *e, size_t n, double x, double *y, double *dydx)
{
    const double t = clamp(odl_chart_t(&e->map, x), 0, 2);
    double members[ODELET_MAX_NODES];
    if (y) {
        odl_basis_at(BASIS_U, e->count, t, members);
        for (size_t i = 0; i < n; i++) {
            y[i] = e->start[i] +
                   (e->slope[i] * t + series_value(members, e->B + i * e->stride, e->count));
        }
    }
    if (dydx) {
        const double stretch = odl_chart_stretch(&e->map, x);
        odl_basis_at(BASIS_S, e->count, t, members);
        for (size_t i = 0; i < n; i++) {
            const double slope =
                e->slope[i] + series_value(members, e->B + i * e->stride, e->count);
            dydx[i] = slope == 0 ? 0 : slope / stretch;
        }
    }
}

void odl_element_reverse(const element *e, size_t n, element *reversed)
{
    reversed->map = e->map;
    reversed->map.from = e->map.to;
    reversed->map.to = e->map.from;
    reversed->map.q = e->map.kind == CHART_POWER ? e->map.q : -e->map.q;
    reversed->count = e->count;
    /* y'' is the sum of P_mu B_mu, and P_mu has the parity of mu. */
    for (size_t i = 0; i < n; i++) {
        reversed->slope[i] = -slope_at(e, i, 2);
        for (size_t mu = 0; mu < e->count; mu++) {
            const double B = e->B[i * e->stride + mu];
            reversed->B[i * reversed->stride + mu] = mu % 2 == 0 ? B : -B;
        }
    }
}
