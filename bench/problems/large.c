/* The loops over unknowns have no branches or sums across iterations, so the point callbacks
 * vectorise too and the batch form gains nothing that a peer's user could not have. */
#include "large.h"

#include "families.h"
#include "rhs.h"

/* ---- The one-dimensional Brusselator (Hairer and Wanner, Solving ODEs II), u and v interleaved */

static const double edge_u = 1.0, edge_v = 3.0;

#define DIFFUSION_CELL(i, left_u, left_v, right_u, right_v)                                        \
    EACH_LANE {                                                                                    \
        const double u = Y(i), v = Y((i) + 1);                                                     \
        F(i) = 1.0 + u * u * v - 4.0 * u + coupling * (((left_u)-u) + ((right_u)-u));              \
        F((i) + 1) = 3.0 * u - u * u * v + coupling * (((left_v)-v) + ((right_v)-v));              \
    }

static double grid_intervals(size_t n)
{
    return 0.5 * (double)n + 1.0;
}

RHS(diffusion)
{
    const size_t n = ((const ivp *)data)->n;
    const double coupling = grid_intervals(n) * grid_intervals(n) / 50.0;
    DIFFUSION_CELL(0, edge_u, edge_v, Y(2), Y(3))
    for (size_t i = 2; i < n - 2; i += 2) {
        DIFFUSION_CELL(i, Y(i - 2), Y(i - 1), Y(i + 2), Y(i + 3))
    }
    DIFFUSION_CELL(n - 2, Y(n - 4), Y(n - 3), edge_u, edge_v)
}

ivp diffusion_problem(size_t n, double *y0)
{
    const double half_turn = acos(-1.0);
    for (size_t i = 0; i < n; i += 2) {
        y0[i] = edge_u + sin(half_turn * (double)(i + 2) / grid_intervals(n));
        y0[i + 1] = edge_v;
    }
    return (ivp){CALLBACKS(diffusion), .n = n,   .half_band = 2,   .stiff = true,
                 .x1 = 10.0,           .y0 = y0, .atol_scale = 1.0};
}

/* ---- Lorenz-96 with forcing 8 ---- */

#define LORENZ96_SITE(second_left, left, i, right)                                                 \
    EACH_LANE {                                                                                    \
        F(i) = (Y(right) - Y(second_left)) * Y(left) - Y(i) + 8.0;                                 \
    }

RHS(lorenz96)
{
    const size_t n = ((const ivp *)data)->n;
    LORENZ96_SITE(n - 2, n - 1, 0, 1)
    LORENZ96_SITE(n - 1, 0, 1, 2)
    for (size_t i = 2; i < n - 1; i++) {
        LORENZ96_SITE(i - 2, i - 1, i, i + 1)
    }
    LORENZ96_SITE(n - 3, n - 2, n - 1, 0)
}

ivp lorenz96_problem(size_t n, double *y0)
{
    random_stream stream = {96};
    for (size_t i = 0; i < n; i++) {
        y0[i] = random_uniform(&stream, -4.0, 8.0);
    }
    /* The system is chaotic: a longer range would leave no digits in the reference. */
    return (ivp){CALLBACKS(lorenz96), .n = n, .x1 = 1.0, .y0 = y0, .atol_scale = 1.0};
}

/* ---- Equal bodies in space under softened gravity: every x, y and z, then the velocities ---- */

RHS(bodies)
{
    const size_t count = BODY_COUNT, velocities = 3 * count;
    const double mass = 1.0 / BODY_COUNT, softening = 0.05;
    for (size_t i = 0; i < velocities; i++) {
        EACH_LANE {
            F(i) = Y(velocities + i);
            F(velocities + i) = 0.0;
        }
    }
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < count; i++) {
            EACH_LANE {
                const double dx = Y(j) - Y(i);
                const double dy = Y(count + j) - Y(count + i);
                const double dz = Y(2 * count + j) - Y(2 * count + i);
                const double r2 = dx * dx + dy * dy + dz * dz + softening * softening;
                const double pull = mass / (r2 * sqrt(r2));
                F(velocities + i) += pull * dx;
                F(velocities + count + i) += pull * dy;
                F(velocities + 2 * count + i) += pull * dz;
            }
        }
    }
}

ivp bodies_problem(size_t n, double *y0)
{
    random_stream stream = {100};
    for (size_t i = 0; i < n; i++) {
        const double spread = i < n / 2 ? 1.0 : 0.6; /* near virial equilibrium */
        y0[i] = random_uniform(&stream, -spread, spread);
    }
    return (ivp){CALLBACKS(bodies), .n = n, .x1 = 3.0, .y0 = y0, .atol_scale = 1.0};
}
