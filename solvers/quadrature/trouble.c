/* Where in a rejected element the trouble lies, and the witnesses that keep it in mind. */
#include "basis.h"
#include "integral.h"

/* How far each end's sample is from the polynomial through the nodes alone. */
static trouble_spot compare_ends(const odelet_solver *s, size_t i)
{
    const frame *const fr = &s->fr;
    const size_t M = s->nodes->count;
    double start = s->integral->edge[i] * stretch_at(&s->trial.e.map, s->x);
    double end = fr->end.f[i] * stretch_at(&s->trial.e.map, s->trial.e.map.to);
    for (size_t k = 0; k < M; k++) {
        start -= s->table->to_start[k] * *node_value(fr, i, k);
        end -= s->table->to_start[k] * *node_value(fr, i, M - 1 - k);
    }
    const double dominance = 8; /* trouble inside shows at both ends about alike */
    return fabs(start) > dominance * fabs(end)   ? TROUBLE_AT_START
           : fabs(end) > dominance * fabs(start) ? TROUBLE_AT_END
                                                 : TROUBLE_INSIDE;
}

/* The node that is farthest from the best fit of half the degree. */
static size_t roughest_node(const odelet_solver *s, size_t i)
{
    const size_t M = s->nodes->count;
    double rest[MOST_NODES];
    double leverage[MOST_NODES] = {0}; /* how far the fit follows a node */
    double P[2][MOST_NODES];           /* the last two Legendre polynomials, by parity */
    for (size_t k = 0; k < M; k++) {
        rest[k] = *node_value(&s->fr, i, k);
        P[0][k] = 1;
        P[1][k] = s->nodes->t[k] - 1;
    }
    for (size_t mu = 0; mu < M / 2; mu++) {
        const recurrence step = odl_recurrence[BASIS_P][mu + 2];
        double *const member = P[mu % 2];
        double coefficient = 0;
        for (size_t k = 0; k < M; k++) {
            coefficient += ((double)mu + 0.5) * s->table->weight[k] * rest[k] * member[k];
        }
        for (size_t k = 0; k < M; k++) {
            rest[k] -= coefficient * member[k];
            leverage[k] += ((double)mu + 0.5) * s->table->weight[k] * member[k] * member[k];
            member[k] = step.rise * (s->nodes->t[k] - 1) * P[1 - mu % 2][k] - step.fall * member[k];
        }
    }
    size_t roughest = 0;
    for (size_t k = 0; k < M; k++) {
        rest[k] = fabs(rest[k]) * sqrt(s->table->weight[k] / (1 - leverage[k]));
        roughest = rest[k] > rest[roughest] ? k : roughest;
    }
    return roughest;
}

trouble odl_integral_trouble(const odelet_solver *s)
{
    const size_t last = s->nodes->count - 1;
    const trouble_spot spot = compare_ends(s, s->integral->worst);
    const size_t roughest = roughest_node(s, s->integral->worst);
    const size_t k = spot == TROUBLE_INSIDE ? roughest : spot == TROUBLE_AT_END ? last - 1 : 1;
    return (trouble){spot, s->fr.X[roughest], k >= 2 ? s->fr.X[k - 2] : s->trial.e.map.from,
                     k + 2 <= last ? s->fr.X[k + 2] : s->trial.e.map.to};
}

void odl_add_witness(odelet_solver *s, double x)
{
    integral_state *const in = s->integral;
    if (in->witness_count == MOST_WITNESSES) {
        copy_values(in->witnesses, in->witnesses + 1, --in->witness_count);
    }
    in->witnesses[in->witness_count++] = x;
}
