#include "ledger.h"

void odl_ledger_lay_out(ledger *books, const stepper *st, arena *memory)
{
    books->st = st;
    books->accounts = arena_take(memory, st->fr.n, sizeof(account));
    books->entries = arena_take(memory, st->fr.n, sizeof(entry));
}

/* hypot's last digit is not worth its time. */
static double root_of_squares(double a, double b)
{
    const double most = larger(a, b);
    const double ratio = most > 0 ? smaller(a, b) / most : 0;
    return most * sqrt(1 + ratio * ratio);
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
        a->noise = root_of_squares(a->noise, e->noise);
    }
}

double odl_error_so_far(const ledger *books, size_t i)
{
    const account *const a = &books->accounts[i];
    return a->error + 2 * a->noise + (a->norm > 0 ? spacing(books->st->fr.start.value[i]) : 0);
}

double odl_unasked_accuracy(const ledger *books, size_t i)
{
    return isinf(books->accounts[i].target) ? larger(books->st->fr.rtol / LOOSEST_RTOL, 1) : 1;
}

double odl_tolerance_at(const ledger *books, size_t i, double y, double norm)
{
    const stepper *const st = books->st;
    const account *const a = &books->accounts[i];
    /* The running integral keeps its relative accuracy while it is of the scale of the whole. */
    const double least = a->coarse_norm / OTHER_SCALE;
    const double asked =
        st->problem->atol[i] + st->fr.rtol * larger(larger(a->scale, least), fabs(y));
    const double seen = larger(norm, least);
    /* An earlier pass that missed most of the norm set too tight a target. */
    const double target = a->target * larger(seen / a->target_norm, 1);
    return larger(smaller(smaller(target, asked), LOOSEST_RTOL * seen), DBL_MIN);
}
