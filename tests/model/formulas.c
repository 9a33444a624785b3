/* Formulas mean what the same text means in C or in mathematics, to the last bit. */
#define _XOPEN_SOURCE 700
#include "inside.h"
#include "loaded.h"

/* Both at one point and on the machine, whose elementary functions may be off by `rtol`. */
static void assert_value_within(const char *formula, double x, double expected, double rtol)
{
    char text[256];
    snprintf(text, sizeof text, "y(0) = 0; y' = %s", formula);
    odelet_solver *s = solver_of(text);
    const double y = 0;
    double slope = NAN;
    assert_same(derived(s, "y'", x, &y), expected);
    ck_assert(slopes_at(s, x, &y, &slope));
    assert_close(slope, expected, rtol, 0);
    odelet_free(s);
}

static void assert_value(const char *formula, double x, double expected)
{
    assert_value_within(formula, x, expected, strchr(formula, '^') ? 4 * DBL_EPSILON : 0);
}

/* At x = 3. */
static const struct {
    const char *formula;
    double value;
} exact[] = {
    {"1 + 2*x", 7},
    {"(1 + 2)*x", 9},
    {"10 - x - 2", 5},
    {"36/x/2", 6},
    {"1/2*x", 1.5},
    {"-x^2", -9},
    {"-x**2", -9},
    {"(-x)^2", 9},
    {"2^x^2", 512},
    {"2^-x", 0.125},
    {"2^-1*x", 1.5},
    {"2*-x", -6},
    {"- -x", 3},
    {"+x", 3},
    {"(-2)^x", -8},
    {".5 + 5. + 1e2 + 25E-2", 105.75},
    {"1e+1", 10},
    {"1/inf", 0},
    {"pi", PI},
    {"e", 2.71828182845904523536},
    {"x < 3", 0},
    {"x <= 3", 1},
    {"x > 1 + 1", 1},
    {"x >= 4", 0},
    {"x == 3", 1},
    {"x != 3", 0},
    {"!x", 0},
    {"!(x < 1)", 1},
    {"x > 1 && x < 2", 0},
    {"1 || 0 && 0", 1},
    {"x > 2 ? 10 : 20", 10},
    {"x < 1 ? 1 : x < 4 ? 2 : 3", 2},
    {"1 ? 0 ? 1 : 2 : 3", 2},
    {"if(x < 2, 10, 20)", 20},
    {"x > 0 ? 1 : sqrt(-x)", 1},
    {"max(1,5)", 5},
    {"min(x, 2)", 2},
    {"abs(-x)", 3},
    {"sign(-x) + sign(0)", -1},
    {"fma(x, 2, 1)", 7},
    {"ldexp(x, 2)", 12},
    {"hypot(x, 4)", 5},
    {"fmod(-7, x)", -1},
    {"remainder(8, x)", -1},
    {"tgamma(x + 1)", 6},
    {"isnan(0/0) + isinf(x) + isfinite(x)", 2},
    {"isnan(jn(1e9, x))", 1},
    {"2×x − 1", 5},
    {"2·x ÷ 4", 1.5},
    {"25e−2", 0.25},
    {"π", PI},
    {"1/∞", 0},
    {"−x² + 2⁻¹", -8.5},
    {"2¹⁰", 1024},
    {"(x ≤ 3) + (x ≥ 4) + (x ≠ 3)", 1},
    {"（１＋２）", 3},
    {"x\t*\u00A02 # and 1,5 × $", 6},
    {"x > 1 and x < 2", 0},
    {"x > 1 and x < 4", 1},
    {"x < 1 or x > 2", 1},
    {"x < 1 or x > 4", 0},
    {"1 or 0 and 0", 1},
    {"not x", 0},
    {"not not x", 1},
    {"not x > 5", 1},
    {"!x > 5", 0},
    {"not x > 5 and x > 4", 0},
    {"not x > 1 or x > 2", 1},
    {"not(x > 1 or x > 2)", 0},
    {"x > 1 and not x > 5 ? 10 : 20", 10},
    {"mod(7, x)", 1},
    {"mod(-7, x)", 2},
    {"mod(7, -x)", -2},
    {"mod(-7, -x)", -1},
    {"mod(-6, x)", 0},
    {"mod(x, 1.25)", 0.5},
    {"gamma(x + 2)", 24},
    {"heaviside(x)", 1},
    {"heaviside(-x)", 0},
    {"heaviside(x - 3)", 0.5},
    {"max(x,1,2)", 3},
    {"max(1,2,x,7)", 7},
    {"max(9, x, 2)", 9},
    {"min(5, 4, x, 6)", 3},
    {"min(5, max(1, 2, 0), x)", 2},
    {"max(x, 0/0, 1)", 3},
    {"1 +\n x", 4},
    {"2* # a comment\n\n # another\n x", 6},
    {"(1\n + x\n)*2", 8},
    {"max(1,\n x,\n 2)", 3},
    {"x > 2 ?\n 10 :\n 20", 10},
    {"x > 2 and\n x <= 3 or\n x == 7", 1},
    {"(x\n == 3)", 1},
    {"1 +\r\n x", 4},
};

START_TEST(gives_exact_values)
{
    assert_value(exact[_i].formula, 3, exact[_i].value);
}
END_TEST

static const struct {
    const char *formula;
    double (*function)(double);
} unary[] = {
    {"sin(x)", sin},     {"cos(x)", cos},     {"tan(x)", tan},     {"asin(x)", asin},
    {"acos(x)", acos},   {"atan(x)", atan},   {"sinh(x)", sinh},   {"cosh(x)", cosh},
    {"tanh(x)", tanh},   {"asinh(x)", asinh}, {"atanh(x)", atanh}, {"exp(x)", exp},
    {"exp2(x)", exp2},   {"expm1(x)", expm1}, {"log(x)", log},     {"ln(x)", log},
    {"log2(x)", log2},   {"log10(x)", log10}, {"log1p(x)", log1p}, {"sqrt(x)", sqrt},
    {"cbrt(x)", cbrt},   {"erf(x)", erf},     {"erfc(x)", erfc},   {"lgamma(x)", lgamma},
    {"floor(x)", floor}, {"ceil(x)", ceil},   {"round(x)", round}, {"j0(x)", j0},
    {"y1(x)", y1},       {"jn(1, x)", j1},    {"yn(0, x)", y0},
};

START_TEST(calls_the_functions_of_math_h)
{
    assert_value_within(unary[_i].formula, 0.625, unary[_i].function(0.625), 4 * DBL_EPSILON);
}
END_TEST

START_TEST(keeps_the_order_written)
{
    const double small = 0x1p-40;
    assert_value("(x - 1)/3", 1 + small, small / 3);
    assert_value("x + 1e20 - 1e20", 1, 0);
    assert_value("1e20 - 1e20 + x", 1, 1);
    assert_value("isinf(x*1e200*1e-200)", 1e200, 1);
    /* Only a fused operation keeps the 2^-80 of the square. */
    assert_value("x*x - (1 + 2^-39)", 1 + small, 0);
    assert_value("fma(x, x, -(1 + 2^-39))", 1 + small, small * small);
}
END_TEST

START_TEST(gamma_is_not_its_logarithm)
{
    odelet_solver *s = solver_of("y' = gamma(x); y(0) = 0");
    assert_close(derived(s, "y'", 0.5, NULL), sqrt(PI), 4 * DBL_EPSILON, 0);
    assert_close(derived(s, "y'", -0.5, NULL), -2 * sqrt(PI), 4 * DBL_EPSILON, 0);
    odelet_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, gives_exact_values, exact);
    add_for_each_row(tests, calls_the_functions_of_math_h, unary);
    tcase_add_test(tests, keeps_the_order_written);
    tcase_add_test(tests, gamma_is_not_its_logarithm);
}
