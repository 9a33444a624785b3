/* A family is a shape and a way to place it. Every shape is a function of t = (x - position) /
 * width and of the strength p. Its primitive is evaluated in long double, on the parameters as
 * rounded. */
#include "families.h"

#include <math.h>
#include <stdbool.h>

/* SplitMix64 (Steele, Lea and Flood), whose neighbouring seeds give unrelated streams. */
static uint64_t random_bits(random_stream *stream)
{
    stream->state += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t z = stream->state;
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

double random_uniform(random_stream *stream, double low, double high)
{
    return low + (high - low) * ldexp((double)(random_bits(stream) >> 11), -53);
}

double random_log_uniform(random_stream *stream, double low, double high)
{
    return exp(random_uniform(stream, log(low), log(high)));
}

static bool random_coin(random_stream *stream)
{
    return random_bits(stream) >> 63 == 1;
}

/* ---- Shapes ---- */

typedef struct shape {
    double (*f)(double x, void *draw);
    long double (*primitive)(long double t, long double p);
    double least_p, greatest_p, narrowest, widest;
} shape;

#define SHAPE(name, formula, antiderivative, ...)                                                  \
    static double name##_at(double x, void *data)                                                  \
    {                                                                                              \
        const family_draw *draw = data;                                                            \
        const double t = (x - draw->position) / draw->width, p = draw->strength;                   \
        return (formula);                                                                          \
    }                                                                                              \
    static long double name##_primitive(long double t, long double p)                              \
    {                                                                                              \
        return (antiderivative);                                                                   \
    }                                                                                              \
    static const shape name = {name##_at, name##_primitive, __VA_ARGS__}

#define HALF_ROOT_PI 0.886226925452758013649083741671L

/* Name, formula and primitive; then the ranges of p and of the width. */
// clang-format off
SHAPE(algebraic, pow(fabs(t), p), copysignl(powl(fabsl(t), p + 1), t) / (p + 1),
      -0.9, 1.5, 0.1, 10);
SHAPE(logarithmic, p * log(fabs(t)), t == 0 ? 0 : p * t * (logl(fabsl(t)) - 1),
      0.1, 10, 3, 30); /* wider than any range, so that the logarithm keeps its sign */
SHAPE(jump, exp(t) + (t >= 0 ? p : 0), expl(t) + p * fmaxl(t, 0),
      0.01, 10, 0.5, 5);
SHAPE(kink, 1 + p * exp(-fabs(t)), t + p * copysignl(expm1l(-fabsl(t)), t),
      0.1, 10, 0.05, 2);
SHAPE(lorentzian, p / (1 + t * t), p * atanl(t),
      0.1, 10, 1e-6, 0.1);
SHAPE(gaussian, p * exp(-t * t), p * HALF_ROOT_PI * erfl(t),
      0.1, 10, 1e-4, 0.1);
SHAPE(exponential_tail, p * exp(-t), -p * expl(-t),
      0.1, 10, 1e-30, 1e30);
SHAPE(algebraic_tail, pow(1 + t, -p), powl(1 + t, 1 - p) / (1 - p),
      1.1, 4, 1e-30, 1e30);
SHAPE(damped_wave, exp(-t) * cos(p * t),
      isinf(t) ? 0 : expl(-t) * (p * sinl(p * t) - cosl(p * t)) / (1 + p * p),
      0.1, 10, 1e-30, 1e30);
SHAPE(bell, p / cosh(t), 2 * p * atanl(expl(t)),
      0.1, 10, 1e-30, 1e30);
// clang-format on

/* ---- Placements: each sets the range and the position ---- */

static void choose_finite_range(family_draw *draw, random_stream *stream)
{
    /* A limit at 0 is a case apart: only there can x approach it without losing digits. */
    draw->a = random_coin(stream) ? 0 : random_uniform(stream, -2, 2);
    draw->b = draw->a + random_uniform(stream, 0.5, 2);
}

/* depth is the distance into the range from either limit, as a fraction of its length. */
static void place_at_depth(family_draw *draw, random_stream *stream, double depth)
{
    choose_finite_range(draw, stream);
    const double distance = depth * (draw->b - draw->a);
    draw->position = random_coin(stream) ? draw->a + distance : draw->b - distance;
}

static void at_limit(family_draw *draw, random_stream *stream)
{
    place_at_depth(draw, stream, 0);
}

static void inside(family_draw *draw, random_stream *stream)
{
    place_at_depth(draw, stream, random_uniform(stream, 0.01, 0.5));
}

static void just_inside(family_draw *draw, random_stream *stream)
{
    place_at_depth(draw, stream, random_log_uniform(stream, 1e-9, 1e-2));
}

static void just_outside(family_draw *draw, random_stream *stream)
{
    place_at_depth(draw, stream, -random_log_uniform(stream, 1e-9, 1e-2));
}

static void half_line(family_draw *draw, random_stream *stream)
{
    draw->a = random_coin(stream) ? 0 : draw->width * random_uniform(stream, -5, 5);
    draw->b = INFINITY;
    draw->position = draw->a;
}

static void whole_line(family_draw *draw, random_stream *stream)
{
    draw->a = -INFINITY;
    draw->b = INFINITY;
    draw->position = draw->width * random_uniform(stream, -20, 20);
}

/* ---- Families ---- */

static const struct {
    const char *name;
    const shape *shape;
    void (*place)(family_draw *draw, random_stream *stream);
} families[FAMILY_COUNT] = {
    {"power at a limit", &algebraic, at_limit},
    {"power inside", &algebraic, inside},
    {"power just inside a limit", &algebraic, just_inside},
    {"power just outside a limit", &algebraic, just_outside},
    {"logarithm at a limit", &logarithmic, at_limit},
    {"logarithm inside", &logarithmic, inside},
    {"logarithm just inside a limit", &logarithmic, just_inside},
    {"logarithm just outside a limit", &logarithmic, just_outside},
    {"jump inside", &jump, inside},
    {"jump just inside a limit", &jump, just_inside},
    {"kink inside", &kink, inside},
    {"kink just inside a limit", &kink, just_inside},
    {"Lorentzian peak", &lorentzian, inside},
    {"Gaussian peak", &gaussian, inside},
    {"exponential tail", &exponential_tail, half_line},
    {"algebraic tail", &algebraic_tail, half_line},
    {"damped wave", &damped_wave, half_line},
    {"bell on the whole line", &bell, whole_line},
};

const char *family_name(size_t family)
{
    return families[family].name;
}

static long double primitive_at(const shape *form, const family_draw *draw, long double x)
{
    return draw->width * form->primitive((x - draw->position) / draw->width, draw->strength);
}

family_draw family_next(size_t family, random_stream *stream)
{
    const shape *form = families[family].shape;
    family_draw draw = {.name = families[family].name, .f = form->f};
    draw.strength = random_uniform(stream, form->least_p, form->greatest_p);
    draw.width = random_log_uniform(stream, form->narrowest, form->widest);
    families[family].place(&draw, stream);
    draw.exact = (double)(primitive_at(form, &draw, draw.b) - primitive_at(form, &draw, draw.a));
    return draw;
}
