#include "trouble.h"

#include "element/basis.h"

/* How far each end's sample is from the polynomial through the nodes alone. */
static trouble_spot compare_ends(const judge *j, size_t i)
{
    const stepper *const st = j->st;
    const frame *const fr = &st->fr;
    const size_t M = st->nodes->count;
    double start = j->edge[i] * stretch_at(&st->trial.e.map, st->x);
    double end = fr->end.f[i] * stretch_at(&st->trial.e.map, st->trial.e.map.to);
    for (size_t k = 0; k < M; k++) {
        start -= st->table->to_start[k] * *node_value(fr, i, k);
        end -= st->table->to_start[k] * *node_value(fr, i, M - 1 - k);
    }
    /* Trouble inside shows at both ends about alike. */
    return fabs(start) > CLEARLY * fabs(end)   ? TROUBLE_AT_START
           : fabs(end) > CLEARLY * fabs(start) ? TROUBLE_AT_END
                                               : TROUBLE_INSIDE;
}

/* The node that is farthest from the best fit of half the degree. */
static size_t roughest_node(const stepper *st, size_t i)
{
    const size_t M = st->nodes->count;
    double rest[MOST_NODES];
    double leverage[MOST_NODES] = {0}; /* how far the fit follows a node */
    double P[2][MOST_NODES];           /* the last two Legendre polynomials, by parity */
    for (size_t k = 0; k < M; k++) {
        rest[k] = *node_value(&st->fr, i, k);
        P[0][k] = 1;
        P[1][k] = st->nodes->t[k] - 1;
    }
    for (size_t mu = 0; mu < M / 2; mu++) {
        const recurrence step = odl_recurrence[BASIS_P][mu + 2];
        double *const member = P[mu % 2];
        double coefficient = 0;
        for (size_t k = 0; k < M; k++) {
            coefficient += ((double)mu + 0.5) * st->table->weight[k] * rest[k] * member[k];
        }
        for (size_t k = 0; k < M; k++) {
            rest[k] -= coefficient * member[k];
            leverage[k] += ((double)mu + 0.5) * st->table->weight[k] * member[k] * member[k];
            member[k] =
                step.rise * (st->nodes->t[k] - 1) * P[1 - mu % 2][k] - step.fall * member[k];
        }
    }
    size_t roughest = 0;
    for (size_t k = 0; k < M; k++) {
        rest[k] = fabs(rest[k]) * sqrt(st->table->weight[k] / (1 - leverage[k]));
        roughest = rest[k] > rest[roughest] ? k : roughest;
    }
    return roughest;
}

trouble odl_find_trouble(const judge *j)
{
    const stepper *const st = j->st;
    const size_t last = st->nodes->count - 1;
    const trouble_spot spot = compare_ends(j, j->worst);
    const size_t roughest = roughest_node(st, j->worst);
    const size_t k = spot == TROUBLE_INSIDE ? roughest : spot == TROUBLE_AT_END ? last - 1 : 1;
    return (trouble){spot, st->fr.X[roughest], k >= 2 ? st->fr.X[k - 2] : st->trial.e.map.from,
                     k + 2 <= last ? st->fr.X[k + 2] : st->trial.e.map.to};
}
