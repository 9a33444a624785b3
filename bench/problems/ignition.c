/* Stoichiometric hydrogen and air ignite from 1000 K at a constant 1 atm, with no loss of heat.
 * The species and reactions are the hydrogen subset of GRI-Mech 3.0 (Smith, Golden, Frenklach,
 * Moriarty, Eiteneer, Goldenberg, Bowman, Hanson, Song, Gardiner, Lissianski and Qin), without
 * argon. The states are the mass fractions and the temperature T. Units are mol, cm, s, cal and K.
 */
#include "models.h"

#include "rhs.h"

enum { H2, H, O, O2, OH, H2O, HO2, H2O2, N2, SPECIES };
enum { TEMPERATURE = SPECIES, STATES };
enum { NONE = SPECIES }; /* fills the place of a second reactant or product */

static const double gas_constant = 8.31446261815324 / 4.184;        /* cal / (mol K) */
static const double pressure_over_r = 101325e-6 / 8.31446261815324; /* mol K / cm^3 */

/* ---- The mechanism ---- */

enum { NASA_TERMS = 7 };
static const double nasa_boundary = 1000.0; /* between the cold and the hot polynomials */

typedef struct species {
    double molar_mass;
    double cold[NASA_TERMS], hot[NASA_TERMS];
} species;

/* k = a T^b exp(-energy / RT) */
typedef struct arrhenius {
    double a, b, energy;
} arrhenius;

typedef struct reaction {
    size_t reactants[2], products[2];
    arrhenius rate;
    const double *third_body; /* the efficiency of each species as one, or NULL */
} reaction;

#define ONLY(partner) ((const double[SPECIES]){[partner] = 1.0})
#define ANY(h2, o2, h2o, n2) VALUES(h2, 1.0, 1.0, o2, 1.0, h2o, 1.0, 1.0, n2)

/* clang-format off */
static const species all_species[SPECIES] = {
    [H2] = {2.016,
        {2.34433112, 0.00798052075, -1.9478151e-05, 2.01572094e-08, -7.37611761e-12, -917.935173,
         0.683010238},
        {3.3372792, -4.94024731e-05, 4.99456778e-07, -1.79566394e-10, 2.00255376e-14, -950.158922,
         -3.20502331}},
    [H] = {1.008,
        {2.5, 7.05332819e-13, -1.99591964e-15, 2.30081632e-18, -9.27732332e-22, 25473.6599,
         -0.446682853},
        {2.50000001, -2.30842973e-11, 1.61561948e-14, -4.73515235e-18, 4.98197357e-22, 25473.6599,
         -0.446682914}},
    [O] = {15.999,
        {3.1682671, -0.00327931884, 6.64306396e-06, -6.12806624e-09, 2.11265971e-12, 29122.2592,
         2.05193346},
        {2.56942078, -8.59741137e-05, 4.19484589e-08, -1.00177799e-11, 1.22833691e-15, 29217.5791,
         4.78433864}},
    [O2] = {31.998,
        {3.78245636, -0.00299673416, 9.84730201e-06, -9.68129509e-09, 3.24372837e-12, -1063.94356,
         3.65767573},
        {3.28253784, 0.00148308754, -7.57966669e-07, 2.09470555e-10, -2.16717794e-14, -1088.45772,
         5.45323129}},
    [OH] = {17.007,
        {3.99201543, -0.00240131752, 4.61793841e-06, -3.88113333e-09, 1.3641147e-12, 3615.08056,
         -0.103925458},
        {3.09288767, 0.000548429716, 1.26505228e-07, -8.79461556e-11, 1.17412376e-14, 3858.657,
         4.4766961}},
    [H2O] = {18.015,
        {4.19864056, -0.0020364341, 6.52040211e-06, -5.48797062e-09, 1.77197817e-12, -30293.7267,
         -0.849032208},
        {3.03399249, 0.00217691804, -1.64072518e-07, -9.7041987e-11, 1.68200992e-14, -30004.2971,
         4.9667701}},
    [HO2] = {33.006,
        {4.30179801, -0.00474912051, 2.11582891e-05, -2.42763894e-08, 9.29225124e-12, 294.80804,
         3.71666245},
        {4.0172109, 0.00223982013, -6.3365815e-07, 1.1424637e-10, -1.07908535e-14, 111.856713,
         3.78510215}},
    [H2O2] = {34.014,
        {4.27611269, -0.000542822417, 1.67335701e-05, -2.15770813e-08, 8.62454363e-12, -17702.5821,
         3.43505074},
        {4.16500285, 0.00490831694, -1.90139225e-06, 3.71185986e-10, -2.87908305e-14, -17861.7877,
         2.91615662}},
    [N2] = {28.014,
        {3.298677, 0.0014082404, -3.963222e-06, 5.641515e-09, -2.444854e-12, -1020.8999, 3.950372},
        {2.92664, 0.0014879768, -5.68476e-07, 1.0097038e-10, -6.753351e-15, -922.7977, 5.980528}},
};

enum { FALLOFF = 0 }; /* the one reaction whose rate is only its limit at high pressure */

/* All are reversible. One that appears twice has the sum of two rates. */
static const reaction reactions[] = {
    {{OH, OH},   {H2O2, NONE}, {7.4e13,   -0.37,   0.0},     ANY(2.0, 1.0, 6.0, 1.0)},
    {{O, O},     {O2, NONE},   {1.2e17,   -1.0,    0.0},     ANY(2.4, 1.0, 15.4, 1.0)},
    {{O, H},     {OH, NONE},   {5e17,     -1.0,    0.0},     ANY(2.0, 1.0, 6.0, 1.0)},
    {{H, O2},    {HO2, NONE},  {2.8e18,   -0.86,   0.0},     ANY(1.0, 0.0, 0.0, 0.0)},
    {{H, O2},    {HO2, NONE},  {2.08e19,  -1.24,   0.0},     ONLY(O2)},
    {{H, O2},    {HO2, NONE},  {1.126e19, -0.76,   0.0},     ONLY(H2O)},
    {{H, O2},    {HO2, NONE},  {2.6e19,   -1.24,   0.0},     ONLY(N2)},
    {{H, H},     {H2, NONE},   {1e18,     -1.0,    0.0},     ANY(0.0, 1.0, 0.0, 1.0)},
    {{H, H},     {H2, NONE},   {9e16,     -0.6,    0.0},     ONLY(H2)},
    {{H, H},     {H2, NONE},   {6e19,     -1.25,   0.0},     ONLY(H2O)},
    {{H, OH},    {H2O, NONE},  {2.2e22,   -2.0,    0.0},     ANY(0.73, 1.0, 3.65, 1.0)},
    {{O, H2},    {H, OH},      {3.87e4,   2.7,     6260.0},  NULL},
    {{O, HO2},   {OH, O2},     {2e13,     0.0,     0.0},     NULL},
    {{O, H2O2},  {OH, HO2},    {9.63e6,   2.0,     4000.0},  NULL},
    {{H, O2},    {O, OH},      {2.65e16,  -0.6707, 17041.0}, NULL},
    {{H, HO2},   {O, H2O},     {3.97e12,  0.0,     671.0},   NULL},
    {{H, HO2},   {O2, H2},     {4.48e13,  0.0,     1068.0},  NULL},
    {{H, HO2},   {OH, OH},     {8.4e13,   0.0,     635.0},   NULL},
    {{H, H2O2},  {HO2, H2},    {1.21e7,   2.0,     5200.0},  NULL},
    {{H, H2O2},  {OH, H2O},    {1e13,     0.0,     3600.0},  NULL},
    {{OH, H2},   {H, H2O},     {2.16e8,   1.51,    3430.0},  NULL},
    {{OH, OH},   {O, H2O},     {3.57e4,   2.4,     -2110.0}, NULL},
    {{OH, HO2},  {O2, H2O},    {1.45e13,  0.0,     -500.0},  NULL},
    {{OH, HO2},  {O2, H2O},    {5e15,     0.0,     17330.0}, NULL},
    {{OH, H2O2}, {HO2, H2O},   {2e12,     0.0,     427.0},   NULL},
    {{OH, H2O2}, {HO2, H2O},   {1.7e18,   0.0,     29410.0}, NULL},
    {{HO2, HO2}, {O2, H2O2},   {1.3e11,   0.0,     -1630.0}, NULL},
    {{HO2, HO2}, {O2, H2O2},   {4.2e14,   0.0,     12000.0}, NULL},
};
/* clang-format on */

static const arrhenius low_pressure_limit = {2.3e18, -0.9, -1700.0}; /* of FALLOFF */

/* ---- The mixture, with a value for each lane ---- */

typedef double per_lane[ODELET_BATCH];

typedef struct mixture {
    per_lane t, log_t, inverse_t, density;
    per_lane hot; /* 1 above the boundary, else 0 */
    per_lane concentration[SPECIES + 1];
    per_lane heat_capacity[SPECIES], enthalpy[SPECIES]; /* over R, and over RT */
    per_lane potential[SPECIES + 1]; /* chemical potential at 1 mol / cm^3, over RT */
    per_lane production[SPECIES + 1];
} mixture;

RHS_HELPER void set_composition(mixture *restrict gas, const double *restrict y, size_t lanes)
{
    per_lane moles_per_gram = {0.0};
    for (size_t k = 0; k < SPECIES; k++) {
        EACH_LANE {
            moles_per_gram[lane] += Y(k) / all_species[k].molar_mass;
        }
    }
    EACH_LANE {
        gas->t[lane] = Y(TEMPERATURE);
        gas->log_t[lane] = log(Y(TEMPERATURE));
        gas->inverse_t[lane] = 1.0 / Y(TEMPERATURE);
        gas->hot[lane] = Y(TEMPERATURE) > nasa_boundary ? 1.0 : 0.0;
        gas->density[lane] = pressure_over_r * gas->inverse_t[lane] / moles_per_gram[lane];
        gas->concentration[NONE][lane] = 1.0;
        gas->potential[NONE][lane] = gas->production[NONE][lane] = 0.0;
    }
    for (size_t k = 0; k < SPECIES; k++) {
        EACH_LANE {
            gas->concentration[k][lane] = gas->density[lane] * (Y(k) / all_species[k].molar_mass);
            gas->production[k][lane] = 0.0;
        }
    }
}

/* A choice by weight, since a branch would keep the lane loop scalar. */
RHS_HELPER double nasa_term(const species *s, size_t i, double hot)
{
    return hot * s->hot[i] + (1.0 - hot) * s->cold[i];
}

RHS_HELPER void set_thermodynamics(mixture *gas, size_t k, size_t lanes)
{
    const species *s = &all_species[k];
    EACH_LANE {
        const double t = gas->t[lane], log_t = gas->log_t[lane], hot = gas->hot[lane];
        const double a0 = nasa_term(s, 0, hot), a1 = nasa_term(s, 1, hot) * t;
        const double a2 = nasa_term(s, 2, hot) * (t * t), a3 = nasa_term(s, 3, hot) * (t * t * t);
        const double a4 = nasa_term(s, 4, hot) * (t * t * t * t);
        const double enthalpy = a0 + 0.5 * a1 + (1.0 / 3.0) * a2 + 0.25 * a3 + 0.2 * a4 +
                                nasa_term(s, 5, hot) * gas->inverse_t[lane];
        const double entropy =
            a0 * log_t + a1 + 0.5 * a2 + (1.0 / 3.0) * a3 + 0.25 * a4 + nasa_term(s, 6, hot);
        gas->heat_capacity[k][lane] = a0 + a1 + a2 + a3 + a4;
        gas->enthalpy[k][lane] = enthalpy;
        gas->potential[k][lane] = enthalpy - entropy + log_t - log(pressure_over_r);
    }
}

/* ---- The reactions ---- */

RHS_HELPER double rate_constant(const arrhenius *k, const mixture *gas, size_t lane)
{
    return k->a * exp(k->b * gas->log_t[lane] - k->energy / gas_constant * gas->inverse_t[lane]);
}

/* Troe's share of the high-pressure limit. The reduced pressure is the other limit over that one.
 */
RHS_HELPER double troe_falloff(double t, double reduced_pressure)
{
    const double ln10 = log(10.0);
    const double centre = 0.2654 * exp(-t / 94.0) + 0.7346 * exp(-t / 1756.0) + exp(-5182.0 / t);
    const double log10_centre = log(centre) / ln10;
    const double shifted = log(reduced_pressure) / ln10 - 0.4 - 0.67 * log10_centre;
    const double distance = shifted / (0.75 - 1.27 * log10_centre - 0.14 * shifted);
    return reduced_pressure / (1.0 + reduced_pressure) *
           pow(centre, 1.0 / (1.0 + distance * distance));
}

RHS_HELPER void apply_third_body(const reaction *r, const mixture *gas, per_lane forward,
                                 size_t lanes)
{
    per_lane partners = {0.0};
    for (size_t k = 0; k < SPECIES; k++) {
        EACH_LANE {
            partners[lane] += r->third_body[k] * gas->concentration[k][lane];
        }
    }
    if (r == &reactions[FALLOFF]) {
        EACH_LANE {
            const double low = rate_constant(&low_pressure_limit, gas, lane) * partners[lane];
            forward[lane] *= troe_falloff(gas->t[lane], low / forward[lane]);
        }
    } else {
        EACH_LANE {
            forward[lane] *= partners[lane];
        }
    }
}

/* a + b <-> c + d. The reverse rate follows from the forward one and the equilibrium constant. */
RHS_HELPER void add_reaction(const reaction *r, mixture *gas, size_t lanes)
{
    const size_t a = r->reactants[0], b = r->reactants[1], c = r->products[0], d = r->products[1];
    per_lane forward;
    EACH_LANE {
        forward[lane] = rate_constant(&r->rate, gas, lane);
    }
    if (r->third_body) {
        apply_third_body(r, gas, forward, lanes);
    }
    EACH_LANE {
        const double reverse_ratio = exp(gas->potential[c][lane] + gas->potential[d][lane] -
                                         gas->potential[a][lane] - gas->potential[b][lane]);
        const double reactants = gas->concentration[a][lane] * gas->concentration[b][lane];
        const double products = gas->concentration[c][lane] * gas->concentration[d][lane];
        const double progress = forward[lane] * (reactants - reverse_ratio * products);
        gas->production[a][lane] -= progress;
        gas->production[b][lane] -= progress;
        gas->production[c][lane] += progress;
        gas->production[d][lane] += progress;
    }
}

RHS_HELPER void write_slopes(const mixture *restrict gas, double *restrict f, size_t lanes)
{
    per_lane heat_release = {0.0}, heat_capacity = {0.0};
    for (size_t k = 0; k < SPECIES; k++) {
        EACH_LANE {
            F(k) = all_species[k].molar_mass * gas->production[k][lane] / gas->density[lane];
            heat_release[lane] -= gas->enthalpy[k][lane] * gas->production[k][lane];
            heat_capacity[lane] += gas->heat_capacity[k][lane] * gas->concentration[k][lane];
        }
    }
    EACH_LANE {
        F(TEMPERATURE) = gas->t[lane] * heat_release[lane] / heat_capacity[lane];
    }
}

RHS(ignition)
{
    mixture gas;
    set_composition(&gas, y, lanes);
    for (size_t k = 0; k < SPECIES; k++) {
        set_thermodynamics(&gas, k, lanes);
    }
    for (size_t i = 0; i < sizeof reactions / sizeof *reactions; i++) {
        add_reaction(&reactions[i], &gas, lanes);
    }
    write_slopes(&gas, f, lanes);
}

static const double unburnt[STATES] = {
    [H2] = 0.0285, [O2] = 0.2264, [N2] = 0.7451, [TEMPERATURE] = 1000.0};

/* clang-format off */
const ivp ignition_model = {
    .name = "ignition", CALLBACKS(ignition), .stiff = true, .n = STATES,
    .x1 = 0.001, .atol_scale = 1e-6, .reference_digits = 11,
    .y0 = unburnt,
    .reference = VALUES(0.00299271881505, 0.0004411128561588, 0.002695265403285, 0.01760457861854,
        0.0152427773227, 0.2159163963558, 6.665218134427e-06, 4.854103159462e-07, 0.7451,
        2692.399237707)};
/* clang-format on */
