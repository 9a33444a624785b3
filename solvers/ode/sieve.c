/* All columns with one remainder modulo m are moved together, and the rows that change are noted.
 * After m and m + 1, each pair of a row's remainders names one column, by the Chinese remainder
 * theorem. Most false pairs then fail to match a remainder modulo m + 2. */
#include "sieve.h"

enum {
    MODULI = 3,
    LEAST_MODULUS = 31,
    LONGEST_ROW = 48 /* of remainders; and half the modulus, or the third would sieve little */
};

static size_t modulus_for(const band *shape)
{
    const size_t root = (size_t)ceil(sqrt((double)band_width(shape)));
    return (root > LEAST_MODULUS ? root : LEAST_MODULUS) | 1;
}

size_t odl_sieve_evaluations(const band *shape)
{
    return MODULI * (modulus_for(shape) + 1);
}

/* For each row, its remainders as a linked list, the latest first. */
typedef struct {
    uint32_t remainder, next; /* `next` is 0 after the last */
} sighting;

typedef struct {
    size_t n, modulus;
    uint32_t *latest; /* for each modulus and row */
    uint8_t *count;   /* of each row, for the present modulus */
    sighting *all;
    size_t used, room;
    bool gave_up;
} sightings;

static void note(sightings *s, size_t which, size_t row, size_t remainder)
{
    if (s->used >= s->room) {
        s->room += s->n + s->room / 4;
        sighting *const grown =
            s->room < UINT32_MAX ? realloc(s->all, s->room * sizeof *grown) : NULL;
        s->all = grown ? grown : s->all;
        s->gave_up = !grown;
    }
    s->gave_up |= ++s->count[row] > fewer(LONGEST_ROW, s->modulus / 2);
    if (!s->gave_up) {
        s->all[s->used] = (sighting){(uint32_t)remainder, s->latest[which * s->n + row]};
        s->latest[which * s->n + row] = (uint32_t)s->used++;
    }
}

static void note_changes(sightings *s, const differences *d, size_t which, size_t first,
                         size_t count)
{
    for (size_t i = 0; i < s->n && !s->gave_up; i++) {
        const double *const f = d->F + i * LANES;
        uint64_t changed = 0;
        for (size_t lane = 0; lane < LANES; lane++) {
            changed |= bits_of(f[lane]) ^ bits_of(d->at.f[i]);
        }
        for (size_t lane = 0; changed && lane < count && !s->gave_up; lane++) {
            if (f[lane] != d->at.f[i]) {
                note(s, which, i, first + lane);
            }
        }
    }
}

static void move_columns(const differences *d, size_t first, size_t count, size_t modulus,
                         bool back)
{
    for (size_t lane = 0; lane < count; lane++) {
        for (size_t j = first + lane; j < d->st->fr.n; j += modulus) {
            /* Unevenly, so that two columns do not cancel. */
            d->Y[j * LANES + lane] =
                d->at.y[j] + (back ? 0 : (d->moved[j] - d->at.y[j]) * uneven(j));
        }
    }
}

static outcome probe_remainders(sightings *s, const differences *d, size_t which)
{
    const size_t modulus = s->modulus + which;
    memset(s->count, 0, s->n);
    d->st->kernel.gauss->spread(s->n, d->at.y, d->Y);
    for (size_t first = 0; first < modulus && !s->gave_up; first += LANES) {
        const size_t count = fewer(modulus - first, LANES);
        move_columns(d, first, count, modulus, false);
        if (odl_sample_moved(d, count) == FAILED) {
            return FAILED;
        }
        move_columns(d, first, count, modulus, true);
        note_changes(s, d, which, first, count);
    }
    return GOING;
}

static bool passes_third(const sightings *s, size_t row, size_t column)
{
    const size_t remainder = column % (s->modulus + 2);
    uint32_t at = s->latest[2 * s->n + row];
    while (at != 0 && s->all[at].remainder != remainder) {
        at = s->all[at].next;
    }
    return at != 0;
}

/* Writes the columns of a row in no order, perhaps with repeats, unless `columns` is NULL. */
static size_t list_row(const sightings *s, const band *shape, const sparse_matrix *known, size_t i,
                       uint32_t *columns)
{
    const size_t m = s->modulus;
    const size_t period = m * (m + 1);
    const size_t begin = band_begin(shape, i);
    size_t count = known->row_start ? known->row_start[i + 1] - known->row_start[i] : 0;
    if (columns && count > 0) {
        memcpy(columns, known->column + known->row_start[i], count * sizeof *columns);
    }
    for (uint32_t a = s->latest[i]; a != 0; a = s->all[a].next) {
        for (uint32_t b = s->latest[s->n + i]; b != 0; b = s->all[b].next) {
            const size_t first = s->all[a].remainder;
            const size_t rest = first + m * ((first + m + 1 - s->all[b].remainder) % (m + 1));
            const size_t j = begin + (rest + period - begin % period) % period;
            const bool passes = j < band_end(shape, i) && passes_third(s, i, j);
            if (passes && columns) {
                columns[count] = (uint32_t)j;
            }
            count += passes;
        }
    }
    return count;
}

static void assemble(const sightings *s, const band *shape, const sparse_matrix *known,
                     sparse_matrix *found)
{
    size_t room = s->n;
    for (size_t i = 0; i < s->n; i++) {
        room += list_row(s, shape, known, i, NULL);
    }
    if (odl_sparse_allocate(found, s->n, room)) {
        for (size_t i = 0; i < s->n; i++) {
            close_row(found, i, list_row(s, shape, known, i, found->column + found->row_start[i]));
        }
    }
}

outcome odl_sieve(differences *d, const sparse_matrix *known, sparse_matrix *found)
{
    const band *const shape = &d->st->problem->shape;
    sightings s = {.n = shape->n, .modulus = modulus_for(shape), .used = 1};
    *found = (sparse_matrix){0};
    s.latest = calloc(s.n, MODULI * sizeof *s.latest + sizeof *s.count);
    if (!s.latest) {
        return GOING;
    }
    s.count = (uint8_t *)(s.latest + MODULI * s.n);
    outcome result = GOING;
    for (size_t which = 0; which < MODULI && result == GOING; which++) {
        result = probe_remainders(&s, d, which);
    }
    if (result == GOING && !s.gave_up) {
        assemble(&s, shape, known, found);
    }
    free(s.all);
    free(s.latest);
    return result;
}
