/* The saved form of a solution, which docs/saving.md lays out. Whatever a release has written must
 * always load, so a change of the layout takes a new version and keeps this reader. */
#include "record.h"

#include "scalar/scalar.h"

#include <stdio.h>
#include <stdlib.h>

enum { WORD = 8, VERSION = 1, HEAD_WORDS = 5, ELEMENT_WORDS = 7 };
#define MAGIC UINT64_C(0x0A74656C65646F89) /* "\x89odelet\n" */
#define QUIET_NAN UINT64_C(0x7FF8000000000000)

/* CRC-64/XZ. Its table takes less time to make than a small solution to copy. */
static uint64_t checksum(const unsigned char *bytes, size_t size)
{
    uint64_t table[UINT8_MAX + 1] = {0};
    uint64_t crc = 1;
    for (size_t bit = (UINT8_MAX + 1) / 2; bit > 0; bit /= 2) {
        crc = crc >> 1 ^ (crc & 1 ? UINT64_C(0xC96C5795D7870F42) : 0);
        for (size_t i = 0; i <= UINT8_MAX; i += 2 * bit) {
            table[i + bit] = crc ^ table[i];
        }
    }
    crc = UINT64_MAX;
    for (size_t i = 0; i < size; i++) {
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & UINT8_MAX];
    }
    return ~crc;
}

/* ---- Writing ---- */

static void put_word(unsigned char **at, uint64_t word)
{
    for (size_t k = 0; k < WORD; k++) {
        *(*at)++ = (unsigned char)(word >> 8 * k);
    }
}

/* Processors differ in the bits of a NaN. */
static void put_numbers(unsigned char **at, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = bits_of(values[i]);
        put_word(at, (bits & INT64_MAX) > bits_of(HUGE_VAL) ? QUIET_NAN : bits);
    }
}

size_t odelet_solution_save(const odelet_solution *solution, void *bytes, size_t capacity)
{
    if (!solution) {
        return 0;
    }
    const size_t n = solution->n;
    const size_t size = WORD * (HEAD_WORDS + 1 + 3 * n + ELEMENT_WORDS * solution->record_count +
                                solution->pool_count + 1);
    if (!bytes || capacity < size) {
        return size;
    }
    unsigned char *at = bytes;
    const uint64_t head[HEAD_WORDS] = {MAGIC, VERSION, size, n, solution->record_count};
    for (size_t k = 0; k < HEAD_WORDS; k++) {
        put_word(&at, head[k]);
    }
    put_numbers(&at, &solution->x_end, 1);
    put_numbers(&at, solution->end, 2 * n);
    for (size_t i = 0; i < n; i++) {
        put_word(&at, solution->non_negative && solution->non_negative[i]);
    }
    for (size_t k = 0; k < solution->record_count; k++) {
        const record *const r = &solution->records[k];
        put_word(&at, r->map.kind);
        put_word(&at, r->count);
        put_numbers(&at, (double[]){r->map.from, r->map.to, r->map.low, r->map.q, r->map.origin},
                    ELEMENT_WORDS - 2);
        put_numbers(&at, solution->pool + r->offset, n * (2 + r->count));
    }
    put_word(&at, checksum(bytes, size - WORD));
    return size;
}

/* ---- Reading ---- */

typedef struct {
    const unsigned char *at;
    size_t words; /* that are left */
} reader;

/* The caller has seen that there is one. */
static uint64_t take_word(reader *in)
{
    uint64_t word = 0;
    for (size_t k = 0; k < WORD; k++) {
        word |= (uint64_t)*in->at++ << 8 * k;
    }
    in->words--;
    return word;
}

static void take_numbers(reader *in, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = from_bits((int64_t)take_word(in));
    }
}

/* `scratch` has room for the values of the largest element. */
static odelet_status take_element(reader *in, odelet_solution *solution, double *scratch)
{
    const size_t n = solution->n;
    if (in->words < ELEMENT_WORDS) {
        return ODELET_BAD_ARGUMENT;
    }
    const uint64_t kind = take_word(in);
    const uint64_t count = take_word(in);
    double map[ELEMENT_WORDS - 2];
    take_numbers(in, map, ELEMENT_WORDS - 2);
    if (kind > CHART_LIMIT || count > ODELET_MAX_NODES || in->words / n < 2 + count) {
        return ODELET_BAD_ARGUMENT;
    }
    take_numbers(in, scratch, n * (2 + (size_t)count));
    const element e = {{(chart_kind)kind, map[0], map[1], map[2], map[3], map[4]},
                       (size_t)count,
                       (size_t)count,
                       scratch,
                       scratch + n,
                       scratch + 2 * n};
    return odl_solution_append(solution, &e) ? ODELET_OK : ODELET_NO_MEMORY;
}

static odelet_status take_body(reader *in, size_t n, uint64_t elements, odelet_solution **solution)
{
    const size_t room = fewer(in->words, n * (2 + ODELET_MAX_NODES));
    double *const scratch = calloc(room * sizeof *scratch + n * sizeof(bool), 1);
    if (!scratch) {
        return ODELET_NO_MEMORY;
    }
    bool *const flags = (bool *)(scratch + room);
    take_numbers(in, scratch, 1 + 2 * n);
    for (size_t i = 0; i < n; i++) {
        flags[i] = take_word(in) != 0;
    }
    *solution = odl_solution_new(n, flags);
    odelet_status status = *solution ? ODELET_OK : ODELET_NO_MEMORY;
    if (*solution) {
        odl_solution_close(*solution, scratch[0], scratch + 1, scratch + 1 + n);
    }
    for (uint64_t k = 0; k < elements && status == ODELET_OK; k++) {
        status = take_element(in, *solution, scratch);
    }
    free(scratch);
    return status == ODELET_OK && in->words > 0 ? ODELET_BAD_ARGUMENT : status;
}

/* Up to the count of components. Returns what is wrong, or NULL. */
static const char *check_frame(reader *in, const unsigned char *bytes, size_t size)
{
    unsigned char magic[WORD];
    put_word(&(unsigned char *){magic}, MAGIC);
    if (!bytes || memcmp(bytes, magic, fewer(size, WORD)) != 0) {
        return "this is not a saved solution";
    }
    if (size < (size_t)WORD * (HEAD_WORDS + 1)) {
        return "the saved solution is cut short";
    }
    *in = (reader){bytes + WORD, size / WORD - 2};
    const uint64_t version = take_word(in);
    const uint64_t stated = take_word(in);
    if (stated != size || size % WORD != 0) {
        return stated > size
                   ? "the saved solution is cut short, or its length is damaged"
                   : "the saved solution has bytes after its end, or its length is damaged";
    }
    if (take_word(&(reader){bytes + size - WORD, 1}) != checksum(bytes, size - WORD)) {
        return "the saved solution is damaged: its checksum does not match";
    }
    return version == VERSION ? NULL
                              : "the solution was saved in a later format; it needs a newer odelet";
}

odelet_status odelet_solution_load(const void *bytes, size_t size, odelet_solution **solution,
                                   char *message, size_t capacity)
{
    reader in = {0};
    odelet_solution *loaded = NULL;
    odelet_status status = ODELET_BAD_ARGUMENT;
    const char *cause =
        solution ? check_frame(&in, bytes, size) : "the place for the solution is NULL";
    if (!cause) {
        const uint64_t n = take_word(&in);
        const uint64_t elements = take_word(&in);
        status =
            n > 0 && n < (in.words + 2) / 3 ? take_body(&in, (size_t)n, elements, &loaded) : status;
        cause = status == ODELET_OK ? ""
                : status == ODELET_NO_MEMORY
                    ? "there is not enough memory for this solution"
                    : "the saved solution is damaged: its counts do not fit its length";
    }
    if (status != ODELET_OK) {
        odelet_solution_free(loaded);
        loaded = NULL;
    }
    if (solution) {
        *solution = loaded;
    }
    if (message) {
        snprintf(message, capacity, "%s", cause);
    }
    return status;
}
