#include "builtins.h"

#include <math.h>

/* jn and yn take time in proportion to their order, and ldexp has saturated long before. */
static const double LARGEST_INTEGER_ARGUMENT = 10000;

static bool is_small_integer(double value)
{
    return fabs(value) <= LARGEST_INTEGER_ARGUMENT && value == floor(value);
}

static double bessel_j(double order, double x)
{
    return is_small_integer(order) ? jn((int)order, x) : NAN;
}

static double bessel_y(double order, double x)
{
    return is_small_integer(order) ? yn((int)order, x) : NAN;
}

static double times_power_of_two(double x, double exponent)
{
    return is_small_integer(exponent) ? ldexp(x, (int)exponent) : NAN;
}

static double sign(double x)
{
    return x == 0 || isnan(x) ? x : copysign(1, x);
}

static double is_nan(double x)
{
    return isnan(x) != 0;
}

static double is_infinite(double x)
{
    return isinf(x) != 0;
}

static double is_finite(double x)
{
    return isfinite(x) != 0;
}

static double choose(double condition, double if_true, double if_false)
{
    return condition != 0 ? if_true : if_false;
}

static const builtin_function functions[] = {
    {"sin", .unary = sin},
    {"cos", .unary = cos},
    {"tan", .unary = tan},
    {"exp", .unary = exp},
    {"log", .unary = log},
    {"ln", .unary = log},
    {"sqrt", .unary = sqrt},
    {"abs", .unary = fabs},
    {"fabs", .unary = fabs},
    {"asin", .unary = asin},
    {"acos", .unary = acos},
    {"atan", .unary = atan},
    {"sinh", .unary = sinh},
    {"cosh", .unary = cosh},
    {"tanh", .unary = tanh},
    {"asinh", .unary = asinh},
    {"acosh", .unary = acosh},
    {"atanh", .unary = atanh},
    {"exp2", .unary = exp2},
    {"expm1", .unary = expm1},
    {"log2", .unary = log2},
    {"log10", .unary = log10},
    {"log1p", .unary = log1p},
    {"logb", .unary = logb},
    {"cbrt", .unary = cbrt},
    {"erf", .unary = erf},
    {"erfc", .unary = erfc},
    {"tgamma", .unary = tgamma},
    {"lgamma", .unary = lgamma},
    {"ceil", .unary = ceil},
    {"floor", .unary = floor},
    {"round", .unary = round},
    {"trunc", .unary = trunc},
    {"rint", .unary = rint},
    {"nearbyint", .unary = nearbyint},
    {"sign", .unary = sign},
    {"isnan", .unary = is_nan},
    {"isinf", .unary = is_infinite},
    {"isfinite", .unary = is_finite},
    {"j0", .unary = j0},
    {"j1", .unary = j1},
    {"y0", .unary = y0},
    {"y1", .unary = y1},
    {"jn", .binary = bessel_j},
    {"yn", .binary = bessel_y},
    {"pow", .binary = pow},
    {"atan2", .binary = atan2},
    {"hypot", .binary = hypot},
    {"min", .binary = fmin},
    {"max", .binary = fmax},
    {"fmin", .binary = fmin},
    {"fmax", .binary = fmax},
    {"fdim", .binary = fdim},
    {"fmod", .binary = fmod},
    {"remainder", .binary = remainder},
    {"copysign", .binary = copysign},
    {"nextafter", .binary = nextafter},
    {"ldexp", .binary = times_power_of_two},
    {"scalbn", .binary = times_power_of_two},
    {"fma", .ternary = fma},
    {"if", .ternary = choose},
};

const builtin_function *find_function(const source *input, span name)
{
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        if (span_is(input, name, functions[i].name)) {
            return &functions[i];
        }
    }
    return NULL;
}

size_t function_arity(const builtin_function *function)
{
    if (function->unary) {
        return 1;
    }
    return function->binary ? 2 : 3;
}

bool find_constant(const source *input, span name, double *value)
{
    static const struct {
        const char *name;
        double value;
    } constants[] = {{"pi", M_PI}, {"π", M_PI}, {"e", M_E}, {"inf", INFINITY}, {"∞", INFINITY}};
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        if (span_is(input, name, constants[i].name)) {
            *value = constants[i].value;
            return true;
        }
    }
    return false;
}
