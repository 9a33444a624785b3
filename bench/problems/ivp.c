/* The references come from Radau IIA in 128-bit arithmetic, with constants rounded to double. */
#include "ivp.h"

#include "rhs.h"

#include <string.h>

static const double pi = 3.14159265358979323846;

/* Bender, Fring and Komijani; the flagship problem of Gebremedhin and Weatherford. */
RHS(bender)
{
    EACH_LANE {
        F(0) = cos(pi * X * Y(0));
    }
}

/* Ten turns of a two-body orbit with eccentricity 0.5. */
RHS(kepler)
{
    EACH_LANE {
        const double r2 = Y(0) * Y(0) + Y(1) * Y(1);
        const double r3 = r2 * sqrt(r2);
        F(0) = Y(2);
        F(1) = Y(3);
        F(2) = -Y(0) / r3;
        F(3) = -Y(1) / r3;
    }
}

/* One period of Arenstorf's orbit (Hairer, Norsett and Wanner). */
RHS(arenstorf)
{
    const double moon = 0.012277471;
    const double earth = 0.987722529;
    EACH_LANE {
        const double p = Y(0) + moon;
        const double q = Y(0) - earth;
        const double p2 = p * p + Y(1) * Y(1);
        const double q2 = q * q + Y(1) * Y(1);
        const double p3 = p2 * sqrt(p2);
        const double q3 = q2 * sqrt(q2);
        F(0) = Y(2);
        F(1) = Y(3);
        F(2) = Y(0) + 2.0 * Y(3) - earth * p / p3 - moon * q / q3;
        F(3) = Y(1) - 2.0 * Y(2) - earth * Y(1) / p3 - moon * Y(1) / q3;
    }
}

/* Seven bodies of masses 1 to 7 in a plane (Bari test set, PLEI). */
RHS(pleiades)
{
    for (size_t i = 0; i < 14; i++) {
        EACH_LANE {
            F(i) = Y(14 + i);
            F(14 + i) = 0.0;
        }
    }
    for (size_t i = 0; i < 7; i++) {
        for (size_t j = i + 1; j < 7; j++) {
            const double mass_i = (double)(i + 1);
            const double mass_j = (double)(j + 1);
            EACH_LANE {
                const double dx = Y(j) - Y(i);
                const double dy = Y(7 + j) - Y(7 + i);
                const double r2 = dx * dx + dy * dy;
                const double r3 = r2 * sqrt(r2);
                const double u = dx / r3;
                const double v = dy / r3;
                F(14 + i) += mass_j * u;
                F(21 + i) += mass_j * v;
                F(14 + j) -= mass_i * u;
                F(21 + j) -= mass_i * v;
            }
        }
    }
}

RHS(lorenz)
{
    EACH_LANE {
        F(0) = 10.0 * (Y(1) - Y(0));
        F(1) = Y(0) * (28.0 - Y(2)) - Y(1);
        F(2) = Y(0) * Y(1) - 8.0 * Y(2) / 3.0;
    }
}

RHS(lotka_volterra)
{
    EACH_LANE {
        F(0) = Y(0) * (1.5 - Y(1));
        F(1) = Y(1) * (Y(0) - 3.0);
    }
}

/* Euler's equations with moments of inertia 0.5, 2 and 3. */
RHS(rigid_body)
{
    EACH_LANE {
        F(0) = -2.0 * Y(1) * Y(2);
        F(1) = 1.25 * Y(0) * Y(2);
        F(2) = -0.5 * Y(0) * Y(1);
    }
}

RHS(henon_heiles)
{
    EACH_LANE {
        F(0) = Y(2);
        F(1) = Y(3);
        F(2) = -Y(0) - 2.0 * Y(0) * Y(1);
        F(3) = -Y(1) - Y(0) * Y(0) + Y(1) * Y(1);
    }
}

RHS(vanderpol_mu1)
{
    EACH_LANE {
        F(0) = Y(1);
        F(1) = (1.0 - Y(0) * Y(0)) * Y(1) - Y(0);
    }
}

RHS(brusselator)
{
    EACH_LANE {
        const double t = Y(0) * Y(0) * Y(1);
        F(0) = 1.0 + t - 4.0 * Y(0);
        F(1) = 3.0 * Y(0) - t;
    }
}

/* Bari test set, ROBER. */
RHS(robertson)
{
    EACH_LANE {
        const double a = 0.04 * Y(0);
        const double b = 1e4 * Y(1) * Y(2);
        const double c = 3e7 * Y(1) * Y(1);
        F(0) = b - a;
        F(1) = a - b - c;
        F(2) = c;
    }
}

/* Bari test set, HIRES. */
RHS(hires)
{
    EACH_LANE {
        const double t = 280.0 * Y(5) * Y(7);
        F(0) = -1.71 * Y(0) + 0.43 * Y(1) + 8.32 * Y(2) + 0.0007;
        F(1) = 1.71 * Y(0) - 8.75 * Y(1);
        F(2) = -10.03 * Y(2) + 0.43 * Y(3) + 0.035 * Y(4);
        F(3) = 8.32 * Y(1) + 1.71 * Y(2) - 1.12 * Y(3);
        F(4) = -1.745 * Y(4) + 0.43 * Y(5) + 0.43 * Y(6);
        F(5) = -t + 0.69 * Y(3) + 1.71 * Y(4) - 0.43 * Y(5) + 0.69 * Y(6);
        F(6) = t - 1.81 * Y(6);
        F(7) = -F(6);
    }
}

/* Bari test set, VDPOL. */
RHS(vdpol)
{
    EACH_LANE {
        F(0) = Y(1);
        F(1) = 1e6 * ((1.0 - Y(0) * Y(0)) * Y(1) - Y(0));
    }
}

/* Bari test set, OREGO. */
RHS(oregonator)
{
    EACH_LANE {
        F(0) = 77.27 * (Y(1) + Y(0) * (1.0 - 8.375e-6 * Y(0) - Y(1)));
        F(1) = (Y(2) - (1.0 + Y(0)) * Y(1)) / 77.27;
        F(2) = 0.161 * (Y(0) - Y(2));
    }
}

/* Bari test set, POLLU. */
RHS(pollution)
{
    EACH_LANE {
        const double r0 = 0.35 * Y(0);
        const double r1 = 26.6 * Y(1) * Y(3);
        const double r2 = 12300.0 * Y(4) * Y(1);
        const double r3 = 8.6e-4 * Y(6);
        const double r4 = 8.2e-4 * Y(6);
        const double r5 = 15000.0 * Y(6) * Y(5);
        const double r6 = 1.3e-4 * Y(8);
        const double r7 = 24000.0 * Y(8) * Y(5);
        const double r8 = 16500.0 * Y(10) * Y(1);
        const double r9 = 9000.0 * Y(10) * Y(0);
        const double r10 = 0.022 * Y(12);
        const double r11 = 12000.0 * Y(9) * Y(1);
        const double r12 = 1.88 * Y(13);
        const double r13 = 16300.0 * Y(0) * Y(5);
        const double r14 = 4.8e6 * Y(2);
        const double r15 = 3.5e-4 * Y(3);
        const double r16 = 0.0175 * Y(3);
        const double r17 = 1e8 * Y(15);
        const double r18 = 4.44e11 * Y(15);
        const double r19 = 1240.0 * Y(16) * Y(5);
        const double r20 = 2.1 * Y(18);
        const double r21 = 5.78 * Y(18);
        const double r22 = 0.0474 * Y(0) * Y(3);
        const double r23 = 1780.0 * Y(18) * Y(0);
        const double r24 = 3.12 * Y(19);
        F(0) = r1 + r2 + r8 + r10 + r11 + r21 + r24 - r0 - r9 - r13 - r22 - r23;
        F(1) = r0 + r20 - r1 - r2 - r8 - r11;
        F(2) = r0 + r16 + r18 + r21 - r14;
        F(3) = r14 - r1 - r15 - r16 - r22;
        F(4) = r3 + r3 + r5 + r6 + r12 + r19 - r2;
        F(5) = r2 + r17 + r17 - r5 - r7 - r13 - r19;
        F(6) = r12 - r3 - r4 - r5;
        F(7) = r3 + r4 + r5 + r6;
        F(8) = -r6 - r7;
        F(9) = r6 + r8 - r11;
        F(10) = r7 + r10 - r8 - r9;
        F(11) = r8;
        F(12) = r9 - r10;
        F(13) = r11 - r12;
        F(14) = r13;
        F(15) = r15 - r17 - r18;
        F(16) = -r19;
        F(17) = r19;
        F(18) = r22 + r24 - r20 - r21 - r23;
        F(19) = r23 - r24;
    }
}

/* The solution is sin x. */
RHS(prothero_robinson)
{
    EACH_LANE {
        F(0) = -1e6 * (Y(0) - sin(X)) + cos(X);
    }
}

/* clang-format off */
const ivp ivp_corpus[] = {
    {.name = "bender1", CALLBACKS(bender), .n = 1,
     .x1 = 24.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(1.0),
     .reference = VALUES(0.020844865419010917)},
    {.name = "bender5", CALLBACKS(bender), .n = 1,
     .x1 = 24.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(5.0),
     .reference = VALUES(0.6878806112220093)},
    {.name = "bender10", CALLBACKS(bender), .n = 1,
     .x1 = 24.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(10.0),
     .reference = VALUES(2.6056110416761196)},
    {.name = "kepler", CALLBACKS(kepler), .n = 4,
     .x1 = 62.83185307179586, .atol_scale = 1.0, .reference_digits = 12,
     .y0 = VALUES(0.5, 0.0, 0.0, 1.7320508075688772),
     .reference = VALUES(0.5, 5.250476341e-14, -1.21254557154e-13, 1.7320508075688772)},
    {.name = "arenstorf", CALLBACKS(arenstorf), .n = 4,
     .x1 = 17.065216560157964, .atol_scale = 1.0, .reference_digits = 10,
     .y0 = VALUES(0.994, 0.0, 0.0, -2.0015851063790824),
     .reference = VALUES(0.9939999999999088, -3.0309430229824185e-13, -4.9285365810550526e-11,
         -2.00158510639327)},
    {.name = "pleiades", CALLBACKS(pleiades), .n = 28,
     .x1 = 3.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(3.0, 3.0, -1.0, -3.0, 2.0, -2.0, 2.0, 3.0, -3.0, 2.0, 0.0, 0.0, -4.0, 4.0, 0.0,
         0.0, 0.0, 0.0, 0.0, 1.75, -1.5, 0.0, 0.0, 0.0, -1.25, 1.0, 0.0, 0.0),
     .reference = VALUES(0.37061391439705127, 3.237284092057233, -3.2225590324183235,
         0.6597091455775308, 0.342558170715658, 1.5621721014006311, -0.7003092922212495,
         -3.943437585517392, -3.27138097397255, 5.225081843456544, -2.5906124349774693,
         1.1982136933922747, -0.24296823449358235, 1.0914492404289797, 3.4170038063143147,
         1.3545845016255011, -2.5900655978107756, 2.025053734714241, -1.155815100160449,
         -0.8072988170223022, 0.5952396354208719, -3.7412449612340084, 0.3773459685750629,
         0.9386858869551079, 0.36679222272005696, -0.3474046353808494, 2.344915448180937,
         -1.947020434263292)},
    {.name = "lorenz", CALLBACKS(lorenz), .n = 3,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(1.0, 1.0, 1.0),
     .reference = VALUES(-4.902687541134646, -3.7438729218029194, 24.690858102790557)},
    {.name = "lotka_volterra", CALLBACKS(lotka_volterra), .n = 2,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(1.0, 1.0),
     .reference = VALUES(1.0263447675750894, 0.9096910781360417)},
    {.name = "rigid_body", CALLBACKS(rigid_body), .n = 3,
     .x1 = 20.0, .atol_scale = 1.0, .reference_digits = 15,
     .y0 = VALUES(1.0, 0.0, 0.9),
     .reference = VALUES(0.6062038539648116, 0.6287472104501783, 0.8073851485756025)},
    {.name = "henon_heiles", CALLBACKS(henon_heiles), .n = 4,
     .x1 = 100.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(0.0, 0.1, 0.5, 0.0),
     .reference = VALUES(0.22514698918543194, 0.39201065358528797, 0.18818797399243553,
         -0.14132567096172777)},
    {.name = "vanderpol_mu1", CALLBACKS(vanderpol_mu1), .n = 2,
     .x1 = 20.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(0.5, 0.0),
     .reference = VALUES(1.4240710213853358, -0.8379597632501722)},
    {.name = "brusselator", CALLBACKS(brusselator), .n = 2,
     .x1 = 20.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(1.5, 3.0),
     .reference = VALUES(0.49863707126834783, 4.596780349452011)},
    {.name = "robertson", CALLBACKS(robertson), .stiff = true, .n = 3,
     .x1 = 1e11, .atol_scale = 1e-08, .reference_digits = 16,
     .y0 = VALUES(1.0, 0.0, 0.0),
     .reference = VALUES(2.083340149701294e-08, 8.333360770334784e-14, 0.9999999791665152)},
    {.name = "hires", CALLBACKS(hires), .stiff = true, .n = 8,
     .x1 = 321.8122, .atol_scale = 0.0001, .reference_digits = 12,
     .y0 = VALUES(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0057),
     .reference = VALUES(0.0007371312573325542, 0.00014424857263161596, 5.888729740967339e-05,
         0.0011756513432831254, 0.002386356198830949, 0.0062389682527415995,
         0.002849998395185501, 0.0028500016048144993)},
    {.name = "vdpol", CALLBACKS(vdpol), .stiff = true, .n = 2,
     .x1 = 2.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(2.0, 0.0),
     .reference = VALUES(1.706167732170465, -0.8928097010248165)},
    {.name = "oregonator", CALLBACKS(oregonator), .stiff = true, .n = 3,
     .x1 = 360.0, .atol_scale = 1.0, .reference_digits = 14,
     .y0 = VALUES(1.0, 2.0, 3.0),
     .reference = VALUES(1.0008148703185227, 1228.1785215498874, 132.05549428465045)},
    {.name = "pollution", CALLBACKS(pollution), .stiff = true, .n = 20,
     .x1 = 60.0, .atol_scale = 1e-06, .reference_digits = 15,
     .y0 = VALUES(0.0, 0.2, 0.0, 0.04, 0.0, 0.0, 0.1, 0.3, 0.01, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0,
         0.0, 0.007, 0.0, 0.0, 0.0),
     .reference = VALUES(0.056462554800227695, 0.13424841304223387, 4.139734331099427e-09,
         0.005523140207484359, 2.018977262302196e-07, 1.4645418634939657e-07,
         0.07784249118997964, 0.3245075353396018, 0.007494013383880406, 1.6222931573015602e-08,
         1.1358638332570748e-08, 0.00223050597572136, 0.00020871628827986302,
         1.3969210168401579e-05, 0.008964884856898295, 4.352846369330103e-18,
         0.006899219696263405, 0.0001007803037365946, 1.7721465139699842e-06,
         5.6829432923163926e-05)},
    {.name = "prothero_robinson", CALLBACKS(prothero_robinson), .stiff = true, .n = 1,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 24,
     .y0 = VALUES(0.0),
     .reference = VALUES(-0.5440211108893698)},
};
/* clang-format on */

const size_t ivp_corpus_size = sizeof ivp_corpus / sizeof *ivp_corpus;

const ivp *ivp_named(const char *name)
{
    for (size_t i = 0; i < ivp_corpus_size; i++) {
        if (strcmp(ivp_corpus[i].name, name) == 0) {
            return &ivp_corpus[i];
        }
    }
    return NULL;
}

size_t ivp_output_count(const ivp *problem)
{
    return problem->interior_outputs + 1;
}

double ivp_output(const ivp *problem, size_t k)
{
    const double share = (double)(k + 1) / (double)ivp_output_count(problem);
    return k < problem->interior_outputs ? problem->x0 + share * (problem->x1 - problem->x0)
                                         : problem->x1;
}

size_t ivp_sensitivities_at(const ivp *problem, size_t k)
{
    return (ivp_output_count(problem) + k * problem->parameters.count) * problem->n;
}

static double distance(double value, double reference)
{
    return isfinite(value) ? fabs(value - reference) : INFINITY;
}

static double sensitivity_error(const ivp *problem, const double *y, size_t k, size_t component)
{
    double worst = 0.0;
    for (size_t j = 0; j < problem->parameters.count; j++) {
        const size_t i = ivp_sensitivities_at(problem, k) + j * problem->n + component;
        const double size = fabs(problem->parameters.values[j]);
        worst = fmax(worst, size * distance(y[i], problem->reference[i]));
    }
    return worst;
}

static double component_error(const ivp *problem, const double *y, size_t component)
{
    double worst = 0.0, largest = 0.0;
    for (size_t k = 0; k < ivp_output_count(problem); k++) {
        const size_t i = k * problem->n + component;
        worst = fmax(worst, distance(y[i], problem->reference[i]));
        worst = fmax(worst, sensitivity_error(problem, y, k, component));
        largest = fmax(largest, fabs(problem->reference[i]));
    }
    return worst / (problem->atol_scale + largest);
}

double ivp_error(const ivp *problem, const double *y)
{
    double worst = 0.0;
    for (size_t i = 0; i < problem->n; i++) {
        worst = fmax(worst, component_error(problem, y, i));
    }
    return worst;
}
