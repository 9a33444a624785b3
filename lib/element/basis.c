#include "basis.h"

/* Members 0 and 1 start the recurrence and never use their entries. */
#define TERM(family, mu)                                                                           \
    {                                                                                              \
        (2.0 * (mu)-1) / ((mu) + (family)), ((mu)-1.0 - (family)) / ((mu) + (family))              \
    }
#define FOUR(family, mu)                                                                           \
    TERM(family, mu), TERM(family, (mu) + 1), TERM(family, (mu) + 2), TERM(family, (mu) + 3)
#define SIXTEEN(family, mu)                                                                        \
    FOUR(family, mu), FOUR(family, (mu) + 4), FOUR(family, (mu) + 8), FOUR(family, (mu) + 12)
#define FAMILY(family)                                                                             \
    {                                                                                              \
        {0, 0}, {0, 0}, SIXTEEN(family, 2), SIXTEEN(family, 18)                                    \
    }

const recurrence odl_recurrence[3][ODELET_MAX_NODES + 2] = {FAMILY(BASIS_P), FAMILY(BASIS_S),
                                                            FAMILY(BASIS_U)};

void odl_basis_values(basis family, size_t count, twofold tau, twofold *values)
{
    const twofold t = shifted(tau, 1);
    const twofold half_square = times_ratio(multiply(t, t), 1, 2);
    const twofold zeroth[] = {exactly(1), t, half_square};
    const twofold first[] = {tau, times_ratio(multiply(t, shifted(tau, -1)), 1, 2),
                             times_ratio(multiply(half_square, shifted(tau, -2)), 1, 3)};
    const double integrations = family;

    values[0] = zeroth[family];
    values[1] = first[family];
    for (size_t k = 2; k < count; k++) {
        const double mu = (double)k;
        const twofold rise = multiply(exactly(2 * mu - 1), multiply(tau, values[k - 1]));
        const twofold fall = multiply(exactly(mu - 1 - integrations), values[k - 2]);
        values[k] = divide(subtract(rise, fall), exactly(mu + integrations));
    }
}

void odl_basis_at(basis family, size_t count, double t, double *values)
{
    const double tau = t - 1;
    double older = values[0] = family == BASIS_S ? t : t * t / 2;
    double last = values[1] = family == BASIS_S ? t * (t - 2) / 2 : t * t * (t - 3) / 6;
    for (size_t mu = 2; mu < count; mu++) {
        const recurrence step = odl_recurrence[family][mu];
        values[mu] = step.rise * tau * last - step.fall * older;
        older = last;
        last = values[mu];
    }
}

double odl_basis_sum(basis family, size_t count, const double *B, double t)
{
    if (count == 0) {
        return 0;
    }
    const recurrence *const step = odl_recurrence[family];
    const double tau = t - 1;
    double next = 0;
    double after = 0;
    for (size_t mu = count - 1; mu >= 1; mu--) {
        const double here = (B[mu] - step[mu + 2].fall * after) + step[mu + 1].rise * tau * next;
        after = next;
        next = here;
    }
    const double lowest = B[0] - step[2].fall * after;
    return family == BASIS_S ? t * (lowest + next * (t - 2) / 2)
                             : t * t * (lowest / 2 + next * (t - 3) / 6);
}
