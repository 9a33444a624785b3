/* The saved form of a solution. The fixture in tests/released must load for ever. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROOM = 1 << 16 };
static unsigned char bytes[ROOM];
static char message[200];

/* Bit by bit, from the definition. */
static uint64_t crc_64_xz(const unsigned char *data, size_t size)
{
    uint64_t crc = UINT64_MAX;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        crc ^= bit % 8 == 0 ? data[bit / 8] : 0;
        crc = crc >> 1 ^ (crc & 1 ? 0xC96C5795D7870F42 : 0);
    }
    return ~crc;
}

static void set_word(size_t number, uint64_t word)
{
    for (size_t k = 0; k < 8; k++)
        bytes[8 * number + k] = (unsigned char)(word >> 8 * k);
}

static void seal(size_t size)
{
    set_word(size / 8 - 1, crc_64_xz(bytes, size - 8));
}

static int singular(double x, const double *y, double *dydx, void *data)
{
    (void)y, (void)data;
    dydx[0] = exp(-x) / sqrt(x);
    dydx[1] = exp(-x);
    return 0;
}

/* An oscillator forward, backward and over an empty range, and integrals with every kind of chart.
 */
static odelet_solution *solution_number(int which, double *end)
{
    static const double ends[] = {3, -3, 0, INFINITY};
    odelet_solver *s =
        solver_for(2, which == 3 ? singular : rhs_oscillator, NULL, ODELET_AUTO, 1e-9, 1e-12);
    assert_ok(s, odelet_set_y_independent(s, which == 3));
    *end = ends[which];
    odelet_solution *solution = solve_and_store(s, 0, (double[]){0, 1}, *end);
    odelet_free(s);
    return solution;
}

static size_t save_number(int which)
{
    double end = NAN;
    odelet_solution *solution = solution_number(which, &end);
    const size_t size = odelet_solution_save(solution, bytes, ROOM);
    assert_between(size, 1, ROOM);
    odelet_solution_free(solution);
    return size;
}

static odelet_status load(size_t size)
{
    odelet_solution *solution = NULL;
    const odelet_status status =
        odelet_solution_load(bytes, size, &solution, message, sizeof message);
    ck_assert((status == ODELET_OK) == (solution != NULL) && (status == ODELET_OK) == !message[0]);
    if (odelet_component_count(solution) == 2)
        odelet_eval(solution, 1, (double[2]){0}, (double[2]){0});
    odelet_solution_free(solution);
    return status;
}

START_TEST(a_copy_gives_the_same_bits)
{
    static unsigned char again[ROOM];
    double end = NAN;
    odelet_solution *solution = solution_number(_i, &end), *copy = NULL;
    const size_t size = odelet_solution_save(solution, NULL, 0);
    memset(bytes, 0, ROOM);
    assert_same(odelet_solution_save(solution, bytes, size - 1), size);
    assert_same(bytes[0], 0);
    assert_same(odelet_solution_save(solution, bytes, size), size);
    assert_ok(NULL, odelet_solution_load(bytes, size, &copy, NULL, 0));
    assert_same(odelet_component_count(copy), 2);
    for (int k = 0; k <= 100; k++) {
        const double x = k == 100 ? end : isinf(end) ? exp(k - 90) : grid_point(0, end, k, 100);
        uint64_t first[4], second[4];
        double values[4];
        assert_ok(NULL, odelet_eval(solution, x, values, values + 2));
        memcpy(first, values, sizeof first);
        assert_ok(NULL, odelet_eval(copy, x, values, values + 2));
        memcpy(second, values, sizeof second);
        ck_assert_mem_eq(first, second, sizeof first);
    }
    odelet_solution_save(copy, again, ROOM);
    seal(size);
    ck_assert_mem_eq(again, bytes, size);
    odelet_solution_free(solution);
    odelet_solution_free(copy);
}
END_TEST

START_TEST(every_cut_and_every_damaged_byte_is_refused)
{
    ck_assert(crc_64_xz((const unsigned char *)"123456789", 9) == 0x995DC9BBDF1939FA);
    const size_t size = save_number(0);
    for (size_t at = 0; at < size; at++) {
        assert_status(NULL, load(at), ODELET_BAD_ARGUMENT);
        ck_assert(strstr(message, "cut short"));
        bytes[at] ^= 1 << at % 8;
        assert_status(NULL, load(size), ODELET_BAD_ARGUMENT);
        ck_assert(strstr(message, at < 8 ? "not a saved" : "damaged"));
        bytes[at] ^= 1 << at % 8;
    }
    assert_status(NULL, load(size + 8), ODELET_BAD_ARGUMENT);
    set_word(1, 2);
    seal(size);
    assert_status(NULL, load(size), ODELET_BAD_ARGUMENT);
    ck_assert(strstr(message, "later format"));
}
END_TEST

/* The sanitizers see to the rest. */
START_TEST(a_good_checksum_does_not_vouch_for_the_counts)
{
    static const uint64_t values[] = {0, 1, 3, 33, 1000, UINT64_MAX / 3 + 1, UINT64_MAX};
    for (size_t word = 3; word < 20; word++) {
        for (int k = 0; k < COUNT(values); k++) {
            const size_t size = save_number(0);
            set_word(word, values[k]);
            seal(size);
            const bool is_count = word == 3 || word == 4 || word == 12 || word == 13;
            const odelet_status status = load(size);
            ck_assert(status == ODELET_BAD_ARGUMENT || !is_count || values[k] < 33);
        }
    }
}
END_TEST

/* The integrals of exp(-x) / sqrt(x) and of exp(-x), from 0 and 1 at x = 0. */
START_TEST(format_1_loads)
{
    FILE *file = fopen(RELEASED "/format-1.odelet", "rb");
    ck_assert(file);
    const size_t size = fread(bytes, 1, ROOM, file);
    fclose(file);
    odelet_solution *solution = NULL;
    assert_ok(NULL, odelet_solution_load(bytes, size, &solution, NULL, 0));
    for (int k = -30; k <= 11; k++) {
        const double x = k > 10 ? INFINITY : exp(k / 2.0);
        double y[2];
        assert_ok(NULL, odelet_eval(solution, x, y, NULL));
        assert_close(y[0], sqrt(PI) * erf(sqrt(x)), 0, 1e-8);
        assert_close(y[1], 2 - exp(-x), 0, 1e-8);
    }
    odelet_solution_free(solution);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_copy_gives_the_same_bits, 0, 4);
    tcase_add_test(tests, every_cut_and_every_damaged_byte_is_refused);
    tcase_add_test(tests, a_good_checksum_does_not_vouch_for_the_counts);
    tcase_add_test(tests, format_1_loads);
}
