#include "ledger.h"

/* Whatever the tolerance, f is resolved to this share of its norm: the flank of a peak may be all
 * that shows of it. */
#define LOOSEST 1e-6
/* The running integral keeps its relative accuracy down to this share of the whole. */
#define SMALLEST_SHARE 1e-3
#define LEAST_TOLERANCE 1e-300

void odl_ledger_lay_out(ledger *books, const stepper *st, arena *memory)
{
    books->st = st;
    books->accounts = arena_take(memory, st->fr.n, sizeof(account));
    books->entries = arena_take(memory, st->fr.n, sizeof(entry));
}

void odl_book_entries(ledger *books)
{
    const frame *const fr = &books->st->fr;
    for (size_t i = 0; i < fr->n; i++) {
        account *const a = &books->accounts[i];
        const entry *const e = &books->entries[i];
        a->scale = larger(a->scale, fabs(fr->start.value[i]));
        a->norm += e->norm;
        a->error += e->error;
        a->noise = hypot(a->noise, e->noise);
    }
}

double odl_error_so_far(const ledger *books, size_t i)
{
    const account *const a = &books->accounts[i];
    return a->error + 2 * a->noise + (a->norm > 0 ? spacing(books->st->fr.start.value[i]) : 0);
}

double odl_tolerance_at(const ledger *books, size_t i, double y, double norm)
{
    const stepper *const st = books->st;
    const account *const a = &books->accounts[i];
    const double least = SMALLEST_SHARE * a->coarse_norm;
    const double asked =
        st->problem->atol[i] + st->fr.rtol * larger(larger(a->scale, least), fabs(y));
    const double seen = larger(norm, least);
    /* An earlier pass that missed most of the norm set too tight a target. */
    const double target = a->target * larger(seen / a->target_norm, 1);
    return larger(smaller(smaller(target, asked), LOOSEST * seen), LEAST_TOLERANCE);
}
