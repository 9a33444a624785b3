/* Two problems of the stiff corpus, written with their rate constants. */
#include "kinetics.h"

#include "constants.h"
#include "rhs.h"

#define ROBERTSON(FIRST, NEXT) FIRST(k1, 0.04) NEXT(k2, 3e7) NEXT(k3, 1e4)
CONSTANTS(robertson, ROBERTSON);

RHS(robertson)
{
    const robertson_constants p = robertson_in_use.named;
    EACH_LANE {
        const double slow = p.k1 * Y(0), fast = p.k2 * Y(1) * Y(1), back = p.k3 * Y(1) * Y(2);
        F(0) = back - slow;
        F(1) = slow - back - fast;
        F(2) = fast;
    }
}

/* clang-format off */
#define HIRES(FIRST, NEXT)                                                                         \
    FIRST(k1, 1.71) NEXT(k2, 0.43) NEXT(k3, 8.32) NEXT(k4, 0.69) NEXT(k5, 0.035) NEXT(k6, 8.32)    \
    NEXT(k7, 280) NEXT(k8, 0.69) NEXT(k9, 0.69) NEXT(source, 0.0007)
/* clang-format on */
CONSTANTS(hires, HIRES);

RHS(hires)
{
    const hires_constants p = hires_in_use.named;
    EACH_LANE {
        const double binding = p.k7 * Y(5) * Y(7);
        F(0) = p.k2 * Y(1) + p.k6 * Y(2) + p.source - p.k1 * Y(0);
        F(1) = p.k1 * Y(0) - (p.k2 + p.k3) * Y(1);
        F(2) = p.k2 * Y(3) + p.k5 * Y(4) - (p.k1 + p.k6) * Y(2);
        F(3) = p.k3 * Y(1) + p.k1 * Y(2) - (p.k2 + p.k4) * Y(3);
        F(4) = p.k2 * (Y(5) + Y(6)) - (p.k1 + p.k5) * Y(4);
        F(5) = p.k4 * Y(3) + p.k1 * Y(4) - p.k2 * Y(5) + p.k8 * Y(6) - binding;
        F(6) = binding - (p.k2 + p.k8 + p.k9) * Y(6);
        F(7) = -F(6);
    }
}

/* clang-format off */
static const char robertson_formulas[] = STATEMENTS(ROBERTSON)
    "slow = k1*a; fast = k2*b*b; back = k3*b*c\n"
    "a' = back - slow; b' = slow - back - fast; c' = fast\n"
    "a(0) = 1; b(0) = 0; c(0) = 0\n";

static const char hires_formulas[] = STATEMENTS(HIRES)
    "binding = k7*u6*u8\n"
    "u1' = k2*u2 + k6*u3 + source - k1*u1; u2' = k1*u1 - (k2 + k3)*u2\n"
    "u3' = k2*u4 + k5*u5 - (k1 + k6)*u3; u4' = k3*u2 + k1*u3 - (k2 + k4)*u4\n"
    "u5' = k2*(u6 + u7) - (k1 + k5)*u5; u6' = k4*u4 + k1*u5 - k2*u6 + k8*u7 - binding\n"
    "u7' = binding - (k2 + k8 + k9)*u7; u8' = -u7'\n"
    "u1(0) = 1; u2(0) = 0; u3(0) = 0; u4(0) = 0; u5(0) = 0; u6(0) = 0; u7(0) = 0; u8(0) = 0.0057\n";

/* On the corpus's range of 1e11, equally spaced outputs would all come after the reaction. */
const ivp robertson_kinetics = {
    .name = "robertson", CALLBACKS(robertson), PARAMETERS(robertson, ROBERTSON),
    .formulas = robertson_formulas, .stiff = true, .n = 3, .x1 = 40.0, .atol_scale = 1e-8,
    .y0 = VALUES(1.0, 0.0, 0.0)};

const ivp hires_kinetics = {
    .name = "hires", CALLBACKS(hires), PARAMETERS(hires, HIRES),
    .formulas = hires_formulas, .stiff = true, .n = 8, .x1 = 321.8122, .atol_scale = 1e-4,
    .y0 = VALUES(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0057)};
/* clang-format on */
