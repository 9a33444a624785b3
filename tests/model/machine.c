/* On every kernel, the register machine gives what plain C gives in the order written. */
#include "inside.h"
#include "loaded.h"

#include <stdarg.h>

enum { STATES = 24, DEFINITIONS = 30, CONSTANTS = 4, ROOM = 1 << 18, ULPS = 4 };

static int64_t ordinal(double value)
{
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits & INT64_MAX;
}

/* NaN, infinities and the sign of a zero must match exactly. */
static bool agrees(double actual, double expected, int ulps)
{
    if (isnan(actual) || isnan(expected))
        return isnan(actual) && isnan(expected);
    if (!signbit(actual) != !signbit(expected))
        return false;
    /* With subnormals flushed, == takes any of them for 0. */
    return actual == expected || (expected != 0 && isfinite(expected) && isfinite(actual) &&
                                  llabs(ordinal(actual) - ordinal(expected)) <= ulps);
}

/* False if the processor lacks the kernel. */
static bool run_kernel(odelet_solver *s, int kernel, const lanes *x, const lanes *y, lanes *dydx)
{
    const bool has_it = machine_slopes(s, (odelet_kernel)kernel, x, y, dydx);
    assert_at_least(has_it, kernel == ODELET_KERNEL_PORTABLE);
    return has_it;
}

/* Of either sign, between 2^-range and 2^range. */
static double draw_number(uint64_t *seed, int range)
{
    const double high = (double)draw(seed, 1 << 26), low = (double)draw(seed, 1 << 26);
    const int exponent = (int)draw(seed, 2 * (size_t)range) - range;
    const double size = ldexp(1 + (high + low * 0x1p-26) * 0x1p-26, exponent);
    return draw(seed, 2) ? size : -size;
}

/* ---- Random formulas, which are written and evaluated in step ---- */

typedef struct {
    lanes x, y[STATES], defined[DEFINITIONS], slopes[STATES];
    double constants[CONSTANTS];
    size_t defined_count, length;
    uint64_t seed;
    char text[ROOM];
} author;

__attribute__((format(printf, 2, 3))) static void put(author *a, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    a->length += (size_t)vsnprintf(a->text + a->length, ROOM - a->length, format, arguments);
    va_end(arguments);
    assert_at_most(a->length, ROOM - 1);
}

static lanes spread(double value)
{
    lanes result;
    for (int k = 0; k < ODELET_BATCH; k++)
        result.at[k] = value;
    return result;
}

static const char *const symbols[] = {
    "+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=", "&&", "||"};

static lanes combine(size_t symbol, const lanes *left, const lanes *right)
{
    lanes result;
    for (int k = 0; k < ODELET_BATCH; k++) {
        const double a = left->at[k], b = right->at[k];
        const double all[] = {a + b,   a - b,  a * b,  a / b,  (a < b),          a <= b,
                              (a > b), a >= b, a == b, a != b, a != 0 && b != 0, a != 0 || b != 0};
        result.at[k] = all[symbol];
    }
    return result;
}

static lanes write_leaf(author *a)
{
    const size_t kind = draw(&a->seed, 8), i = draw(&a->seed, 1000);
    if (kind == 0) {
        put(a, "x");
        return a->x;
    }
    if (kind == 1) {
        put(a, "%zu.0e-2", i);
        return spread((double)i / 100);
    }
    if (kind == 2) {
        put(a, "k%zu", i % CONSTANTS);
        return spread(a->constants[i % CONSTANTS]);
    }
    if (kind == 3 && a->defined_count > 0) {
        put(a, "d%zu", i % a->defined_count);
        return a->defined[i % a->defined_count];
    }
    put(a, "y%zu", i % STATES);
    return a->y[i % STATES];
}

static lanes write_chain(author *a, size_t first_symbol, int depth);

static lanes write_choice(author *a, int depth)
{
    const size_t symbol = 4 + draw(&a->seed, 8);
    put(a, "(");
    const lanes left = write_chain(a, 0, 0);
    put(a, " %s ", symbols[symbol]);
    const lanes right = write_leaf(a), holds = combine(symbol, &left, &right);
    put(a, " ? ");
    lanes result = write_chain(a, 0, depth);
    put(a, " : ");
    const lanes otherwise = write_chain(a, 0, depth);
    put(a, ")");
    for (int k = 0; k < ODELET_BATCH; k++)
        result.at[k] = holds.at[k] != 0 ? result.at[k] : otherwise.at[k];
    return result;
}

static lanes write_factor(author *a, int depth)
{
    static const char *const forms[][2] = {{"(", ")"},          {"-(", ")"},  {"abs(", ")"},
                                           {"sqrt(abs(", "))"}, {"(", ")^2"}, {"floor(", ")"}};
    const size_t form = draw(&a->seed, 20);
    if (depth == 0 || form > (size_t)COUNT(forms))
        return write_leaf(a);
    if (form == (size_t)COUNT(forms))
        return write_choice(a, depth - 1);
    put(a, "%s", forms[form][0]);
    lanes result = write_chain(a, 0, depth - 1);
    put(a, "%s", forms[form][1]);
    for (int k = 0; k < ODELET_BATCH; k++) {
        const double v = result.at[k];
        result.at[k] = (double[]){v, -v, fabs(v), sqrt(fabs(v)), v * v, floor(v)}[form];
    }
    return result;
}

/* A sum if the first symbol is that of +, and a product if it is that of *. */
static lanes write_chain(author *a, size_t first_symbol, int depth)
{
    lanes result = first_symbol == 0 ? write_chain(a, 2, depth) : write_factor(a, depth);
    for (size_t more = draw(&a->seed, 3); more > 0; more--) {
        const size_t symbol = first_symbol + (draw(&a->seed, 3) == 0);
        put(a, "%s", symbols[symbol]);
        const lanes next = first_symbol == 0 ? write_chain(a, 2, depth) : write_factor(a, depth);
        result = combine(symbol, &result, &next);
    }
    return result;
}

static void write_model(author *a, int depth)
{
    for (int k = 0; k < ODELET_BATCH; k++) {
        a->x.at[k] = draw_number(&a->seed, 2);
        for (size_t i = 0; i < STATES; i++) /* one lane has ties and zeros */
            a->y[i].at[k] = k == 3 ? (double)draw(&a->seed, 3) : draw_number(&a->seed, 2);
    }
    for (size_t i = 0; i < CONSTANTS; i++) {
        a->constants[i] = draw_number(&a->seed, 2);
        put(a, "k%zu = %.17g\n", i, a->constants[i]);
    }
    for (; a->defined_count < DEFINITIONS; a->defined_count++) {
        put(a, "\nd%zu = y0*",
            a->defined_count); /* so that it is no constant, which may not be NaN */
        const lanes factor = write_factor(a, depth);
        a->defined[a->defined_count] = combine(2, &a->y[0], &factor);
    }
    for (size_t i = 0; i < STATES; i++) {
        put(a, "\ny%zu(0) = 0; y%zu' = ", i, i);
        a->slopes[i] = write_chain(a, 0, depth);
    }
}

static void assert_slopes(const author *a, const lanes *slopes, int kernel, int round)
{
    for (size_t i = 0; i < STATES; i++) {
        for (int k = 0; k < ODELET_BATCH; k++) {
            if (!agrees(slopes[i].at[k], a->slopes[i].at[k], 0))
                ck_abort_msg("round %d, kernel %d, lane %d: y%zu' is %a, not %a", round, kernel, k,
                             i, slopes[i].at[k], a->slopes[i].at[k]);
        }
    }
}

static void evaluate_by_points(odelet_solver *s, const author *a, lanes *slopes)
{
    for (int k = 0; k < ODELET_BATCH; k++) {
        double y[STATES];
        char name[16];
        for (size_t i = 0; i < STATES; i++)
            y[i] = a->y[i].at[k];
        for (size_t i = 0; i < STATES; i++) {
            snprintf(name, sizeof name, "y%zu'", i);
            slopes[i].at[k] = derived(s, name, a->x.at[k], y);
        }
    }
}

START_TEST(arithmetic_is_exact_to_the_bit)
{
    enum { ROUNDS = 25 };
    static author a;
    int ordinary = 0;
    for (int round = 0; round < ROUNDS; round++) {
        a.seed = (uint64_t)round;
        a.length = a.defined_count = 0;
        write_model(&a, _i);
        odelet_solver *s = solver_of(a.text);
        lanes slopes[STATES];
        evaluate_by_points(s, &a, slopes);
        assert_slopes(&a, slopes, 0, round);
        for (int kernel = ODELET_KERNEL_PORTABLE; kernel <= ODELET_KERNEL_AVX512; kernel++) {
            memset(slopes, 0, sizeof slopes);
            if (run_kernel(s, kernel, &a.x, a.y, slopes))
                assert_slopes(&a, slopes, kernel, round);
        }
        for (size_t i = 0; i < STATES; i++)
            ordinary += isnormal(a.slopes[i].at[0]) != 0;
        odelet_free(s);
    }
    /* NaN would hide any difference. */
    assert_at_least(ordinary, 0.5 * ROUNDS * STATES);
}
END_TEST

/* ---- Elementary functions ---- */

/* clang-format off */
#define OF_A_AND_B(name, value) static double name(double a, double b) { (void)a, (void)b; return value; }
OF_A_AND_B(first_power, pow(a, 1))
OF_A_AND_B(cube, pow(a, 3))
OF_A_AND_B(fourth_power, pow(a, 4))
OF_A_AND_B(root, pow(a, 0.5))
OF_A_AND_B(inverse, pow(a, -1))
OF_A_AND_B(zeroth_power, pow(a, 0))
OF_A_AND_B(power_of_ten, pow(10, b))
/* C leaves open which of two zeros is the smaller. */
OF_A_AND_B(least, fmin(a, b) + 0.0)
OF_A_AND_B(greatest, fmax(a, b) + 0.0)
/* clang-format on */

static const struct {
    const char *formula;
    int ulps;
    double (*unary)(double);
    double (*binary)(double, double);
} functions[] = {
    {"exp(a)", ULPS, exp, NULL},
    {"expm1(a)", ULPS, expm1, NULL},
    {"log(a)", ULPS, log, NULL},
    {"log10(a)", ULPS, log10, NULL},
    {"log1p(a)", ULPS, log1p, NULL},
    {"sin(a)", ULPS, sin, NULL},
    {"cos(a)", ULPS, cos, NULL},
    {"tan(a)", ULPS, tan, NULL},
    {"asin(a)", ULPS, asin, NULL},
    {"acos(a)", ULPS, acos, NULL},
    {"atan(a)", ULPS, atan, NULL},
    {"sinh(a)", ULPS, sinh, NULL},
    {"cosh(a)", ULPS, cosh, NULL},
    {"tanh(a)", ULPS, tanh, NULL},
    {"exp2(a)", ULPS, exp2, NULL},
    {"log2(a)", ULPS, log2, NULL},
    {"asinh(a)", ULPS, asinh, NULL},
    {"acosh(a)", ULPS, acosh, NULL},
    {"atanh(a)", ULPS, atanh, NULL},
    {"cbrt(a)", ULPS, cbrt, NULL},
    {"erf(a)", ULPS, erf, NULL},
    {"gamma(a)", ULPS, tgamma, NULL},
    {"sqrt(a)", 0, sqrt, NULL},
    {"abs(a)", 0, fabs, NULL},
    {"trunc(a)", 0, trunc, NULL},
    {"rint(a)", 0, rint, NULL},
    {"logb(a)", 0, logb, NULL},
    {"a^b", ULPS, NULL, pow},
    {"a^1", 0, NULL, first_power},
    {"a^3", ULPS, NULL, cube},
    {"a^4", ULPS, NULL, fourth_power},
    {"a^0.5", ULPS, NULL, root},
    {"a^-1", ULPS, NULL, inverse},
    {"a^0", 0, NULL, zeroth_power},
    {"10^b", ULPS, NULL, power_of_ten},
    {"atan2(a, b)", ULPS, NULL, atan2},
    {"hypot(a, b)", ULPS, NULL, hypot},
    {"fmod(a, b)", 0, NULL, fmod},
    {"fdim(a, b)", 0, NULL, fdim},
    {"copysign(a, b)", 0, NULL, copysign},
    {"nextafter(a, b)", 0, NULL, nextafter},
    {"min(a, b) + 0", 0, NULL, least},
    {"max(a, b) + 0", 0, NULL, greatest},
};

static const double special[] = {0,       -0.0,     1,       -1,       2,         -2,
                                 3,       -3,       0.5,     INFINITY, -INFINITY, NAN,
                                 DBL_MAX, -DBL_MAX, DBL_MIN, -DBL_MIN, PI,        PI / 2,
                                 709.7,   710.4,    -710.4,  -745,     -800,      1e22};

enum { SPECIAL_PAIRS = COUNT(special) * COUNT(special), POINTS = SPECIAL_PAIRS + 2400 };

static void choose_arguments(uint64_t *seed, int first, lanes y[2])
{
    static const int ranges[] = {2, 10, 60, 1000};
    for (int k = 0; k < ODELET_BATCH; k++) {
        const int i = first + k;
        y[0].at[k] =
            i < SPECIAL_PAIRS ? special[i % COUNT(special)] : draw_number(seed, ranges[i % 4]);
        y[1].at[k] = i < SPECIAL_PAIRS ? special[i / COUNT(special)] : draw_number(seed, 6);
    }
}

static void assert_function(int row, int kernel, const lanes y[2], const lanes *values)
{
    for (int k = 0; k < ODELET_BATCH; k++) {
        const double a = y[0].at[k], b = y[1].at[k];
        const double expected =
            functions[row].unary ? functions[row].unary(a) : functions[row].binary(a, b);
        if (!agrees(values->at[k], expected, functions[row].ulps))
            ck_abort_msg("%s on kernel %d is %a, not %a, at a = %a and b = %a",
                         functions[row].formula, kernel, values->at[k], expected, a, b);
    }
}

START_TEST(functions_are_those_of_libm)
{
    char text[80];
    snprintf(text, sizeof text, "a' = %s; b' = 0; a(0) = 0; b(0) = 0", functions[_i].formula);
    odelet_solver *s = solver_of(text);
    uint64_t seed = 1;
    for (int first = 0; first < POINTS; first += ODELET_BATCH) {
        lanes y[2], slopes[2];
        choose_arguments(&seed, first, y);
        for (int kernel = ODELET_KERNEL_PORTABLE; kernel <= ODELET_KERNEL_AVX512; kernel++) {
            if (run_kernel(s, kernel, &(lanes){{0}}, y, slopes))
                assert_function(_i, kernel, y, slopes);
        }
    }
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, arithmetic_is_exact_to_the_bit, 0, 4); /* _i is the depth */
    add_for_each_row(tests, functions_are_those_of_libm, functions);
}
