#define _DEFAULT_SOURCE
#include "operations.h"

#include "scalar/scalar.h"

/* jn and yn take time in proportion to their order, and ldexp has saturated long before. */
#define LARGEST_INTEGER_ARGUMENT 10000

#define OF_ONE(name, value)                                                                        \
    static double name(double a)                                                                   \
    {                                                                                              \
        return (value);                                                                            \
    }
#define OF_TWO(name, value)                                                                        \
    static double name(double a, double b)                                                         \
    {                                                                                              \
        return (value);                                                                            \
    }

static bool is_small_integer(double value)
{
    return fabs(value) <= LARGEST_INTEGER_ARGUMENT && value == floor(value);
}

/* clang-format off */
OF_TWO(add, a + b)
OF_TWO(subtract, a - b)
OF_TWO(multiply, a * b)
OF_TWO(divide, a / b)
OF_TWO(power, b == 2 ? a * a : pow(a, b)) /* the correctly rounded square, many times faster */
OF_TWO(guard, isnan(b) ? b : a)
OF_TWO(less, a < b)
OF_TWO(less_equal, a <= b)
OF_TWO(greater, a > b)
OF_TWO(greater_equal, a >= b)
OF_TWO(equal, a == b)
OF_TWO(unequal, a != b)
OF_TWO(both, a != 0 && b != 0)
OF_TWO(either, a != 0 || b != 0)
OF_TWO(bessel_j, is_small_integer(a) ? jn((int)a, b) : (double)NAN)
OF_TWO(bessel_y, is_small_integer(a) ? yn((int)a, b) : (double)NAN)
OF_TWO(times_power_of_two, is_small_integer(b) ? ldexp(a, (int)b) : (double)NAN)
OF_ONE(negate, -a)
OF_ONE(sign, a == 0 || isnan(a) ? a : copysign(1, a))
OF_ONE(heaviside, (1 + sign(a)) / 2)
OF_ONE(is_nan, isnan(a) != 0)
OF_ONE(is_infinite, isinf(a) != 0)
OF_ONE(is_finite, isfinite(a) != 0)
OF_ONE(log_gamma, lgamma_r(a, &(int){0})) /* lgamma itself writes to a global */
/* clang-format on */

static double choose(double condition, double if_true, double if_false)
{
    return condition != 0 ? if_true : if_false;
}

/* With the sign of b, so that a periodic formula goes on below 0. */
static double floored_remainder(double a, double b)
{
    const double rest = fmod(a, b);
    return rest == 0 ? 0 : (rest < 0) != (b < 0) ? rest + b : rest;
}

/* By reflection, the recurrence up to 16, and the asymptotic series. */
static double digamma(double a)
{
    double sum = a < 0 ? -PI / tan(PI * a) : 0;
    a = a < 0 ? 1 - a : a;
    while (a < 16) {
        sum -= 1 / a;
        a += 1;
    }
    const double s = 1 / (a * a);
    return sum + log(a) - 0.5 / a -
           s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240 - s / 132))));
}

#define ONE(f) .arity = 1, .unary = (f)
#define TWO(f) .arity = 2, .binary = (f)
#define THREE(f) .arity = 3, .ternary = (f)
#define ON(instruction) .machine = MACHINE_##instruction
#define BREAKS(where, how) .margin = MARGIN_##where, .level = OP_##how

static const operation operations[OP_COUNT] = {
    [OP_X] = {NULL, ON(X)},
    [OP_STATE] = {NULL, ON(STATE)},
    [OP_UNIT] = {NULL, ON(UNIT)},
    [OP_NAMED] = {NULL, .arity = 1},
    [OP_UNLESS_SET] = {NULL, .arity = 1},
    [OP_TABLE] = {NULL, .arity = 1, BREAKS(FIRST, TABLE)},
    [OP_TABLE_SLOPE] = {NULL, .arity = 1},
    [OP_GUARD] = {NULL, TWO(guard)},
    [OP_ADD] = {NULL, TWO(add), ON(ADD)},
    [OP_SUBTRACT] = {NULL, TWO(subtract), ON(SUBTRACT)},
    [OP_MULTIPLY] = {NULL, TWO(multiply), ON(MULTIPLY)},
    [OP_DIVIDE] = {NULL, TWO(divide), ON(DIVIDE)},
    [OP_POWER] = {"pow", TWO(power), ON(POWER)},
    [OP_NEGATE] = {NULL, ONE(negate), ON(NEGATE)},
    [OP_SELECT] = {"if", THREE(choose), ON(SELECT)},
    [OP_MIN] = {"min", TWO(fmin), ON(MIN), BREAKS(DIFFERENCE, SIGN)},
    [OP_MAX] = {"max", TWO(fmax), ON(MAX), BREAKS(DIFFERENCE, SIGN)},
    [OP_ABS] = {"abs", ONE(fabs), ON(ABS), BREAKS(FIRST, SIGN)},
    [OP_FDIM] = {"fdim", TWO(fdim), BREAKS(DIFFERENCE, SIGN)},
    [OP_COPYSIGN] = {"copysign", TWO(copysign), BREAKS(SECOND, SIGN)},
    [OP_FMOD] = {"fmod", TWO(fmod), BREAKS(QUOTIENT, TRUNC)},
    [OP_MOD] = {"mod", TWO(floored_remainder), BREAKS(QUOTIENT, FLOOR)},
    [OP_REMAINDER] = {"remainder", TWO(remainder), BREAKS(QUOTIENT, RINT)},
    [OP_SQRT] = {"sqrt", ONE(sqrt), ON(SQRT)},
    [OP_CBRT] = {"cbrt", ONE(cbrt)},
    [OP_HYPOT] = {"hypot", TWO(hypot)},
    [OP_EXP] = {"exp", ONE(exp), ON(EXP)},
    [OP_EXP2] = {"exp2", ONE(exp2)},
    [OP_EXPM1] = {"expm1", ONE(expm1), ON(EXPM1)},
    [OP_LOG] = {"log", ONE(log), ON(LOG)},
    [OP_LOG2] = {"log2", ONE(log2)},
    [OP_LOG10] = {"log10", ONE(log10), ON(LOG10)},
    [OP_LOG1P] = {"log1p", ONE(log1p), ON(LOG1P)},
    [OP_SIN] = {"sin", ONE(sin), ON(SIN)},
    [OP_COS] = {"cos", ONE(cos), ON(COS)},
    [OP_TAN] = {"tan", ONE(tan), ON(TAN)},
    [OP_ASIN] = {"asin", ONE(asin), ON(ASIN)},
    [OP_ACOS] = {"acos", ONE(acos), ON(ACOS)},
    [OP_ATAN] = {"atan", ONE(atan), ON(ATAN)},
    [OP_ATAN2] = {"atan2", TWO(atan2), BREAKS(FIRST, SIGN)},
    [OP_SINH] = {"sinh", ONE(sinh), ON(SINH)},
    [OP_COSH] = {"cosh", ONE(cosh), ON(COSH)},
    [OP_TANH] = {"tanh", ONE(tanh), ON(TANH)},
    [OP_ASINH] = {"asinh", ONE(asinh)},
    [OP_ACOSH] = {"acosh", ONE(acosh)},
    [OP_ATANH] = {"atanh", ONE(atanh)},
    [OP_ERF] = {"erf", ONE(erf)},
    [OP_ERFC] = {"erfc", ONE(erfc)},
    [OP_FMA] = {"fma", THREE(fma)},
    [OP_LDEXP] = {"ldexp", TWO(times_power_of_two)},
    [OP_NEXTAFTER] = {"nextafter", TWO(nextafter)},
    [OP_GAMMA] = {"gamma", ONE(tgamma)},
    [OP_LGAMMA] = {"lgamma", ONE(log_gamma)},
    [OP_DIGAMMA] = {NULL, ONE(digamma)},
    [OP_J0] = {"j0", ONE(j0)},
    [OP_J1] = {"j1", ONE(j1)},
    [OP_JN] = {"jn", TWO(bessel_j)},
    [OP_Y0] = {"y0", ONE(y0)},
    [OP_Y1] = {"y1", ONE(y1)},
    [OP_YN] = {"yn", TWO(bessel_y)},
    [OP_LESS] = {NULL, TWO(less), ON(LESS), BREAKS(DIFFERENCE, SIGN)},
    [OP_LESS_EQUAL] = {NULL, TWO(less_equal), ON(LESS_EQUAL), BREAKS(DIFFERENCE, SIGN)},
    [OP_GREATER] = {NULL, TWO(greater), ON(GREATER), BREAKS(DIFFERENCE, SIGN)},
    [OP_GREATER_EQUAL] = {NULL, TWO(greater_equal), ON(GREATER_EQUAL), BREAKS(DIFFERENCE, SIGN)},
    [OP_EQUAL] = {NULL, TWO(equal), ON(EQUAL), BREAKS(DIFFERENCE, SIGN)},
    [OP_UNEQUAL] = {NULL, TWO(unequal), ON(UNEQUAL), BREAKS(DIFFERENCE, SIGN)},
    [OP_AND] = {NULL, TWO(both), ON(AND)},
    [OP_OR] = {NULL, TWO(either), ON(OR)},
    [OP_SIGN] = {"sign", ONE(sign), BREAKS(FIRST, SIGN)},
    [OP_HEAVISIDE] = {"heaviside", ONE(heaviside), BREAKS(FIRST, SIGN)},
    [OP_FLOOR] = {"floor", ONE(floor), BREAKS(FIRST, FLOOR)},
    [OP_CEIL] = {"ceil", ONE(ceil), BREAKS(FIRST, CEIL)},
    [OP_TRUNC] = {"trunc", ONE(trunc), BREAKS(FIRST, TRUNC)},
    [OP_ROUND] = {"round", ONE(round), BREAKS(FIRST, ROUND)},
    [OP_RINT] = {"rint", ONE(rint), BREAKS(FIRST, RINT)},
    [OP_LOGB] = {"logb", ONE(logb)},
    [OP_ISNAN] = {"isnan", ONE(is_nan)},
    [OP_ISINF] = {"isinf", ONE(is_infinite)},
    [OP_ISFINITE] = {"isfinite", ONE(is_finite)},
};

const operation *odl_operation(opcode op)
{
    return &operations[op];
}

static bool is_called(const char *known, const char *name, size_t length)
{
    return known && known[0] == name[0] && strlen(known) == length &&
           memcmp(known, name, length) == 0;
}

opcode odl_find_function(const char *name, size_t length)
{
    static const struct {
        const char *name;
        opcode op;
    } aliases[] = {{"ln", OP_LOG},      {"fabs", OP_ABS},     {"fmin", OP_MIN},
                   {"fmax", OP_MAX},    {"tgamma", OP_GAMMA}, {"nearbyint", OP_RINT},
                   {"scalbn", OP_LDEXP}};
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++) {
        if (is_called(aliases[i].name, name, length)) {
            return aliases[i].op;
        }
    }
    opcode op = OP_NUMBER;
    while (op < OP_COUNT && !is_called(operations[op].name, name, length)) {
        op++;
    }
    return op;
}
