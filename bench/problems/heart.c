/* One paced beat of a ventricular cell: Luo and Rudy, "A model of the ventricular cardiac action
 * potential", Circ. Res. 68, 1501 (1991), with the constants of the version in Myokit's collection.
 * Time is in ms, potentials in mV, concentrations in mM and currents in uA/cm^2, on 1 uF/cm^2. */
#include "models.h"

#include "rhs.h"

enum { VOLTAGE, GATE_M, GATE_H, GATE_J, GATE_D, GATE_F, GATE_X, CALCIUM, STATES };

static const double k_inside = 145.0, k_outside = 5.4, na_inside = 10.0, na_outside = 140.0;
static const double ca_outside = 1.8;
static const double rt_over_f = 8.314 * 310.0 / 96.5;
static const double stimulus_edges[] = {1.0, 1.5}, stimulus_current = -80.0;

RHS_HELPER double sigmoid(double u)
{
    return 1.0 / (1.0 + exp(-u));
}

/* u / (exp(u) - 1). Nearer than 1e-8 to its removable singularity, rounding would dominate. */
RHS_HELPER double bernoulli(double u)
{
    const double safe = fabs(u) < 1e-8 ? copysign(1e-8, u) : u;
    return safe / (exp(safe) - 1.0);
}

/* ---- The gates, each with an opening rate alpha and a closing rate beta ---- */

RHS_HELPER double gate_slope(double open, double alpha, double beta)
{
    return alpha * (1.0 - open) - beta * open;
}

RHS_HELPER double m_slope(double v, double m)
{
    return gate_slope(m, 3.2 * bernoulli(-0.1 * (v + 47.13)), 0.08 * exp(-v / 11.0));
}

/* h and j have one formula below -40 mV and another above; `above` is the weight of the second. */
RHS_HELPER double h_slope(double v, double h, double above)
{
    const double alpha_below = 0.135 * exp(-(v + 80.0) / 6.8);
    const double beta_below = 3.56 * exp(0.079 * v) + 3.1e5 * exp(0.35 * v);
    const double beta_above = sigmoid((v + 10.66) / 11.1) / 0.13;
    return (1.0 - above) * gate_slope(h, alpha_below, beta_below) - above * beta_above * h;
}

RHS_HELPER double j_slope(double v, double j, double above)
{
    const double alpha_below = -(1.2714e5 * exp(0.2444 * v) + 3.474e-5 * exp(-0.04391 * v)) *
                               (v + 37.78) * sigmoid(-0.311 * (v + 79.23));
    const double beta_below = 0.1212 * exp(-0.01052 * v) * sigmoid(0.1378 * (v + 40.14));
    const double beta_above = 0.3 * exp(-2.535e-7 * v) * sigmoid(0.1 * (v + 32.0));
    return (1.0 - above) * gate_slope(j, alpha_below, beta_below) - above * beta_above * j;
}

RHS_HELPER double d_slope(double v, double d)
{
    return gate_slope(d, 0.095 * exp(-0.01 * (v - 5.0)) * sigmoid(0.072 * (v - 5.0)),
                      0.07 * exp(-0.017 * (v + 44.0)) * sigmoid(-0.05 * (v + 44.0)));
}

RHS_HELPER double f_slope(double v, double f)
{
    return gate_slope(f, 0.012 * exp(-0.008 * (v + 28.0)) * sigmoid(-0.15 * (v + 28.0)),
                      0.0065 * exp(-0.02 * (v + 30.0)) * sigmoid(0.2 * (v + 30.0)));
}

RHS_HELPER double x_slope(double v, double x)
{
    return gate_slope(x, 0.0005 * exp(0.083 * (v + 50.0)) * sigmoid(-0.057 * (v + 50.0)),
                      0.0013 * exp(-0.06 * (v + 20.0)) * sigmoid(0.04 * (v + 20.0)));
}

/* ---- The currents ---- */

RHS_HELPER double fast_sodium(double v, double m, double h, double j)
{
    return 16.0 * m * m * m * h * j * (v - rt_over_f * log(na_outside / na_inside));
}

RHS_HELPER double slow_inward(double v, double d, double f, double calcium)
{
    return 0.09 * d * f * (v - (7.7 - 13.0287 * log(calcium / ca_outside)));
}

/* The inactivation is the paper's for v above -100 mV, which the cell never leaves. */
RHS_HELPER double time_dependent_potassium(double v, double x)
{
    const double na_permeability = 0.01833; /* relative to potassium's */
    const double reversal = rt_over_f * log((k_outside + na_permeability * na_outside) /
                                            (k_inside + na_permeability * na_inside));
    const double inactivation =
        2.837 * 0.04 / (bernoulli(0.04 * (v + 77.0)) * exp(0.04 * (v + 35.0)));
    return 0.282 * x * inactivation * (v - reversal);
}

/* The inward rectifier, the plateau current and the background current. */
RHS_HELPER double time_independent(double v)
{
    const double drive = v - rt_over_f * log(k_outside / k_inside);
    const double alpha = 1.02 * sigmoid(-0.2385 * (drive - 59.215));
    const double beta =
        (0.49124 * exp(0.08032 * (drive + 5.476)) + exp(0.06175 * (drive - 594.31))) *
        sigmoid(0.5143 * (drive + 4.753));
    const double rectifier = 0.6047 * alpha / (alpha + beta) * drive;
    const double plateau = 0.0183 * sigmoid((v - 7.488) / 5.98) * drive;
    return rectifier + plateau + 0.03921 * (v + 59.87);
}

RHS(heart)
{
    EACH_LANE {
        const double v = Y(VOLTAGE);
        const double above = sigmoid((v + 40.0) / 0.24); /* Myokit's, for the paper's step */
        const double switched_on = X >= stimulus_edges[0] ? stimulus_current : 0.0;
        const double switched_off = X >= stimulus_edges[1] ? stimulus_current : 0.0;
        const double inward = slow_inward(v, Y(GATE_D), Y(GATE_F), Y(CALCIUM));
        const double ionic = fast_sodium(v, Y(GATE_M), Y(GATE_H), Y(GATE_J)) + inward +
                             time_dependent_potassium(v, Y(GATE_X)) + time_independent(v);
        F(VOLTAGE) = -(ionic + (switched_on - switched_off));
        F(GATE_M) = m_slope(v, Y(GATE_M));
        F(GATE_H) = h_slope(v, Y(GATE_H), above);
        F(GATE_J) = j_slope(v, Y(GATE_J), above);
        F(GATE_D) = d_slope(v, Y(GATE_D));
        F(GATE_F) = f_slope(v, Y(GATE_F));
        F(GATE_X) = x_slope(v, Y(GATE_X));
        F(CALCIUM) = -1e-4 * inward + 0.07 * (1e-4 - Y(CALCIUM));
    }
}

/* clang-format off */
static const char formulas[] =
    "v' = -(i_na + i_si + i_k + i_k1 + i_kp + 0.03921*(v + 59.87) - 80*(t >= 1 and t < 1.5))\n"
    "m' = gate(m, 3.2*bernoulli(-0.1*(v + 47.13)), 0.08*exp(-v/11))\n"
    "h' = (1 - above)*gate(h, 0.135*exp(-(v + 80)/6.8),\n"
    "  3.56*exp(0.079*v) + 3.1e5*exp(0.35*v)) - above*sigmoid((v + 10.66)/11.1)/0.13*h\n"
    "j' = (1 - above)*gate(j, alpha_j, 0.1212*exp(-0.01052*v)*sigmoid(0.1378*(v + 40.14))) -\n"
    "  above*0.3*exp(-2.535e-7*v)*sigmoid(0.1*(v + 32))*j\n"
    "d' = gate(d, 0.095*exp(-0.01*(v - 5))*sigmoid(0.072*(v - 5)),\n"
    "  0.07*exp(-0.017*(v + 44))*sigmoid(-0.05*(v + 44)))\n"
    "f' = gate(f, 0.012*exp(-0.008*(v + 28))*sigmoid(-0.15*(v + 28)),\n"
    "  0.0065*exp(-0.02*(v + 30))*sigmoid(0.2*(v + 30)))\n"
    "x' = gate(x, 0.0005*exp(0.083*(v + 50))*sigmoid(-0.057*(v + 50)),\n"
    "  0.0013*exp(-0.06*(v + 20))*sigmoid(0.04*(v + 20)))\n"
    "ca' = -1e-4*i_si + 0.07*(1e-4 - ca)\n"
    "v(0) = -84.5286; m(0) = 0.0017; h(0) = 0.9832; j(0) = 0.995484\n"
    "d(0) = 3e-6; f(0) = 1; x(0) = 0.0057; ca(0) = 0.0002\n"
    "sigmoid(u) = 1/(1 + exp(-u))\n"
    "bernoulli(u) = abs(u) < 1e-8 ? 1 : u/(exp(u) - 1)\n"
    "gate(open, alpha, beta) = alpha*(1 - open) - beta*open\n"
    "above = sigmoid((v + 40)/0.24); rt_over_f = 8.314*310/96.5\n"
    "alpha_j = -(1.2714e5*exp(0.2444*v) + 3.474e-5*exp(-0.04391*v))*(v + 37.78)*\n"
    "  sigmoid(-0.311*(v + 79.23))\n"
    "i_na = 16*m^3*h*j*(v - rt_over_f*log(140/10))\n"
    "i_si = 0.09*d*f*(v - (7.7 - 13.0287*log(ca/1.8)))\n"
    "i_k = 0.282*x*2.837*0.04/(bernoulli(0.04*(v + 77))*exp(0.04*(v + 35)))*\n"
    "  (v - rt_over_f*log((5.4 + 0.01833*140)/(145 + 0.01833*10)))\n"
    "drive = v - rt_over_f*log(5.4/145); alpha_k1 = 1.02*sigmoid(-0.2385*(drive - 59.215))\n"
    "beta_k1 = (0.49124*exp(0.08032*(drive + 5.476)) + exp(0.06175*(drive - 594.31)))*\n"
    "  sigmoid(0.5143*(drive + 4.753))\n"
    "i_k1 = 0.6047*alpha_k1/(alpha_k1 + beta_k1)*drive\n"
    "i_kp = 0.0183*sigmoid((v - 7.488)/5.98)*drive\n";

const ivp heart_model = {
    .name = "heart", CALLBACKS(heart), .formulas = formulas, .stiff = true, .n = STATES,
    .x1 = 1000.0, .atol_scale = 0.01, .reference_digits = 11,
    .stops = stimulus_edges, .stop_count = 2,
    .y0 = VALUES(-84.5286, 0.0017, 0.9832, 0.995484, 3e-6, 1.0, 0.0057, 0.0002),
    .reference = VALUES(-84.4004532127, 0.001707595593343, 0.982741217751, 0.9891629271061,
        0.00301571695332, 0.9999775586977, 0.03301816873334, 0.0001822298564554)};
/* clang-format on */
