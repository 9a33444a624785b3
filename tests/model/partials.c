/* The Jacobian that a model derives. */
#include "model/run/instance.h"
#include "support.h"

static odelet_model *parsed(const char *text)
{
    char message[400];
    odelet_model *model = NULL;
    ck_assert_msg(odelet_model_parse(text, strlen(text), &model, message, sizeof message) ==
                      ODELET_OK,
                  "%s", message);
    return model;
}

/* The caller frees them. */
static double *entries_at(const odelet_model *model, const double *y)
{
    const odl_system *system = &model->system;
    instance *in = odl_instance_new(model);
    void *work = aligned_alloc(LANE_ALIGNMENT, system->work_bytes);
    double *entries = malloc(system->row_start[system->n] * sizeof *entries);
    ck_assert_ptr_null(system->prepare(in));
    system->open(in, ODELET_KERNEL_BEST, work);
    system->begin(work, 0, 1, false);
    system->jacobian(work, 0.25, y, entries);
    system->release(in);
    free(work);
    return entries;
}

/* clang-format off */
static const char *const formulas[] = {
    "a + b", "a - b", "a*b", "a/b", "-a*b*a", "a^b", "a^2 + b^3", "2^a*b^-0.5", "t*a - b/t",
    "sqrt(a*b)", "cbrt(a - b)", "hypot(a, b)", "exp(a*b)", "exp2(a*b)", "expm1(a*b)",
    "log(a*b)", "log2(a*b)", "log10(a*b)", "log1p(a*b)", "sin(a*b)", "cos(a*b)", "tan(a*b)",
    "asin(a*b)", "acos(a*b)", "atan(a*b)", "atan2(a, b)", "sinh(a*b)", "cosh(a*b)", "tanh(a*b)",
    "asinh(a*b)", "acosh(a + b)", "atanh(a*b)", "erf(a*b)", "erfc(a*b)", "gamma(a + b)",
    "gamma(a - b)", "lgamma(30*a + b)", "j0(a*b)", "j1(a*b)", "jn(3, a + b)", "y0(a*b)", "y1(a*b)",
    "yn(2, a + b)", "abs(a - b)", "min(a, b)", "max(a, b, 0.1)", "fdim(b, a)", "copysign(a, -b)",
    "fmod(7*b, a)", "mod(-7*b, a)", "remainder(7*b, a)", "fma(a, b, a)", "ldexp(a*b, 3)",
    "a < b ? a*a : sqrt(-b)", "floor(7*b)*a + sign(a)*b + (a > b)"};
/* clang-format on */

/* Of the fourth order, on formulas that libm evaluates. */
static double central_difference(odelet_solver *s, const double at[2], int j)
{
    static const double weights[] = {1, -8, 0, 8, -1};
    const double h = 1e-4;
    double sum = 0;
    for (int k = 0; k < COUNT(weights); k++) {
        double y[2] = {at[0], at[1]};
        double f = NAN;
        y[j] += (k - 2) * h;
        assert_ok(s, odelet_derived(s, "a'", 0.25, y, &f, NULL));
        sum += weights[k] * f;
    }
    return sum / (12 * h);
}

START_TEST(every_rule_agrees_with_differences)
{
    char text[200];
    snprintf(text, sizeof text, "a' = %s; b' = 0; a(0) = 0; b(0) = 0", formulas[_i]);
    describe_case("%s", text);
    odelet_model *model = parsed(text);
    odelet_solver *s = odelet_new_from_model(model);
    const double y[] = {0.43, 0.81};
    double *entries = entries_at(model, y);
    assert_same(model->system.row_start[1], 2);
    assert_close(entries[0], central_difference(s, y, 0), 1e-9, 1e-10);
    assert_close(entries[1], central_difference(s, y, 1), 1e-9, 1e-10);
    assert_same(entries[2], 0);
    free(entries);
    odelet_free(s);
    odelet_model_free(model);
}
END_TEST

/* Row i is the sum of (i + 2 j + 1) y_j^2 over a scattered set of j. */
static bool is_coupled(int i, int j)
{
    return (i * 7 + j * j) % 3 == 0;
}

START_TEST(many_colours_find_their_places)
{
    enum { N = 40 };
    static char text[N * N * 20];
    double y[N];
    char *end = text;
    for (int i = 0; i < N; i++) {
        y[i] = i + 0.5;
        end += sprintf(end, "\ny%d(0) = 0; y%d' = 0", i, i);
        for (int j = 0; j < N; j++) {
            end += is_coupled(i, j) ? sprintf(end, " + %d*y%d^2", i + 2 * j + 1, j) : 0;
        }
    }
    odelet_model *model = parsed(text);
    double *entries = entries_at(model, y);
    size_t at = 0;
    for (int i = 0; i < N; i++) {
        assert_same(model->system.row_start[i], at);
        for (int j = 0; j < N; j++) {
            if (i == j || is_coupled(i, j)) {
                assert_same(model->system.column[at], j);
                assert_same(entries[at++], is_coupled(i, j) * (i + 2 * j + 1) * 2 * y[j]);
            }
        }
    }
    free(entries);
    odelet_model_free(model);
}
END_TEST

/* The heat equation on a ring, written in a scattered order and too large for a dense Jacobian. A
 * cosine keeps its shape. */
START_TEST(a_ring_needs_no_order)
{
    enum { N = 5000, STRIDE = 1237 };
    static char text[N * 100];
    static double y[N];
    char *end = text + sprintf(text, "D = 1e6");
    for (int k = 0; k < N; k++) {
        const int i = k * STRIDE % N;
        end += sprintf(end, "\nu%d' = D*(u%d - 2*u%d + u%d); u%d(0) = cos(2*pi*%d/%d)", i,
                       (i + N - 1) % N, i, (i + 1) % N, i, i, N);
    }
    odelet_model *model = parsed(text);
    odelet_solver *s = odelet_new_from_model(model);
    assert_ok(s, odelet_set_tolerance(s, 1e-7, 1e-7));
    assert_ok(s, odelet_set_work_limit(s, 5000));
    assert_ok(s, odelet_initial_values(s, NULL, y));
    assert_ok(s, odelet_solve(s, 0, y, 1, y, NULL));
    for (int k = 0; k < N; k++) {
        assert_close(y[k], exp(-4e6 * pow(sin(PI / N), 2)) * cos(2 * PI * (k * STRIDE % N) / N), 0,
                     1e-6);
    }
    odelet_free(s);
    odelet_model_free(model);
}
END_TEST

/* sqrt has no derivative at 0, where a stays. */
START_TEST(a_difference_stands_in_for_an_infinite_entry)
{
    odelet_model *model =
        parsed("a' = 0; b' = -1e6*(b - cos(t)) - sin(t) + sqrt(a); a(0) = 0; b(0) = 1");
    odelet_solver *s = odelet_new_from_model(model);
    double y[] = {0, 1};
    assert_ok(s, odelet_set_method(s, ODELET_NEWTON));
    assert_ok(s, odelet_solve(s, 0, y, 2, y, NULL));
    assert_close(y[1], cos(2), 1e-8, 0);
    odelet_free(s);
    odelet_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each_row(tests, every_rule_agrees_with_differences, formulas);
    tcase_add_test(tests, many_colours_find_their_places);
    tcase_add_test(tests, a_ring_needs_no_order);
    tcase_add_test(tests, a_difference_stands_in_for_an_infinite_entry);
}
