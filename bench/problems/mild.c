/* The references come from closed forms where one is given, and otherwise from mpmath's Taylor
 * series in 30 digits, with constants rounded to double. */
#include "mild.h"

#include "rhs.h"

/* y = exp(-x) */
RHS(decay)
{
    EACH_LANE {
        F(0) = -Y(0);
    }
}

/* 1/y - 1 decays as exp(-x). */
RHS(logistic)
{
    EACH_LANE {
        F(0) = Y(0) * (1.0 - Y(0));
    }
}

/* log y decays as exp(-x/2). */
RHS(gompertz)
{
    EACH_LANE {
        F(0) = -0.5 * Y(0) * log(Y(0));
    }
}

/* y = exp(sin x) */
RHS(periodic_growth)
{
    EACH_LANE {
        F(0) = Y(0) * cos(X);
    }
}

/* A -> B -> C, where A = exp(-x) and C = (1 - exp(-x/2))^2. */
RHS(chain)
{
    EACH_LANE {
        F(0) = -Y(0);
        F(1) = Y(0) - 0.5 * Y(1);
        F(2) = 0.5 * Y(1);
    }
}

/* y = cos x */
RHS(oscillator)
{
    EACH_LANE {
        F(0) = Y(1);
        F(1) = -Y(0);
    }
}

RHS(forced_spring)
{
    EACH_LANE {
        F(0) = Y(1);
        F(1) = cos(1.5 * X) - 0.25 * Y(1) - Y(0);
    }
}

RHS(pendulum)
{
    EACH_LANE {
        F(0) = Y(1);
        F(1) = -sin(Y(0));
    }
}

/* Two turns of the circle (cos x, sin x), or one of an ellipse with eccentricity 0.32. */
RHS(orbit)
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

/* An epidemic with reproduction number 3: the shares of susceptible, infected and recovered. */
RHS(sir)
{
    EACH_LANE {
        const double infections = 0.3 * Y(0) * Y(1);
        const double recoveries = 0.1 * Y(1);
        F(0) = -infections;
        F(1) = infections - recoveries;
        F(2) = recoveries;
    }
}

/* A ball under gravity and quadratic drag, in metres and seconds. */
RHS(projectile)
{
    EACH_LANE {
        const double drag = 0.01 * sqrt(Y(2) * Y(2) + Y(3) * Y(3));
        F(0) = Y(2);
        F(1) = Y(3);
        F(2) = -drag * Y(2);
        F(3) = -drag * Y(3) - 9.81;
    }
}

/* clang-format off */
const ivp mild_problems[MILD_COUNT] = {
    {.name = "decay", CALLBACKS(decay), .n = 1,
     .x1 = 10.0, .atol_scale = 0.001, .reference_digits = 16,
     .y0 = VALUES(1.0),
     .reference = VALUES(4.5399929762484854e-05)},
    {.name = "logistic", CALLBACKS(logistic), .n = 1,
     .x1 = 12.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(0.01),
     .reference = VALUES(0.999392092753031)},
    {.name = "gompertz", CALLBACKS(gompertz), .n = 1,
     .x1 = 10.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(0.01),
     .reference = VALUES(0.9694470780531814)},
    {.name = "periodic_growth", CALLBACKS(periodic_growth), .n = 1,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(1.0),
     .reference = VALUES(0.5804096620472413)},
    {.name = "chain", CALLBACKS(chain), .n = 3,
     .x1 = 10.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(1.0, 0.0, 0.0),
     .reference = VALUES(4.5399929762484854e-05, 0.013385094138645965, 0.9865695059315915)},
    {.name = "oscillator", CALLBACKS(oscillator), .n = 2,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(1.0, 0.0),
     .reference = VALUES(-0.8390715290764524, 0.5440211108893698)},
    {.name = "forced_spring", CALLBACKS(forced_spring), .n = 2,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(1.0, 0.0),
     .reference = VALUES(0.27964610483166064, 0.7811535576411409)},
    {.name = "pendulum", CALLBACKS(pendulum), .n = 2,
     .x1 = 10.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(1.0, 0.0),
     .reference = VALUES(-0.9989498146238507, -0.042033377534212296)},
    {.name = "circular_orbit", CALLBACKS(orbit), .n = 4,
     .x1 = 12.5, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(1.0, 0.0, 0.0, 1.0),
     .reference = VALUES(0.9977982791785807, -0.06632189735120068, 0.06632189735120068,
         0.9977982791785807)},
    {.name = "eccentric_orbit", CALLBACKS(orbit), .n = 4,
     .x1 = 7.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(0.7, 0.0, 0.0, 1.375),
     .reference = VALUES(0.5568043291630156, 0.49694546384580984, -0.6918085250106331,
         1.111178306706315)},
    {.name = "sir", CALLBACKS(sir), .n = 3,
     .x1 = 100.0, .atol_scale = 0.01, .reference_digits = 16,
     .y0 = VALUES(0.99, 0.01, 0.0),
     .reference = VALUES(0.05913072872180962, 0.0015512015083771933, 0.9393180697698131)},
    {.name = "projectile", CALLBACKS(projectile), .n = 4,
     .x1 = 5.0, .atol_scale = 1.0, .reference_digits = 16,
     .y0 = VALUES(0.0, 0.0, 30.0, 30.0),
     .reference = VALUES(85.58521133068267, -4.939868707699601, 10.002148125577285,
         -21.108028209760228)},
};
/* clang-format on */
