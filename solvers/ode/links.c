#include "links.h"

#include "core/thresholds.h"

/* Two searches are always made, as the first element may start from zeros. More are made when a
 * link breaks, up to this many. */
enum { MOST_SEARCHES = 16 };
/* Low bits of a factor that do not go into its hash, since rounding may differ in them. */
enum { ROUNDED_BITS = 16 };

void odl_links_lay_out(link_finder *l, size_t n, arena *memory)
{
    l->factors = arena_doubles(memory, n);
    l->table = arena_take(memory, 2 * n, sizeof(size_t));
}

static bool agree(double a, double b)
{
    return fabs(a - b) <= rounding_of(a);
}

static bool links_hold(const frame *fr)
{
    bool hold = true;
    for (size_t k = fr->unlinked; k < fr->n; k++) {
        const chain_link link = fr->order[k];
        hold &= agree(fr->start.f[link.component], link.gain * fr->start.value[link.source]);
    }
    return hold;
}

/* An open hash table of the components by factor: the slot of that factor, or an empty one. */
static size_t *slot_of(size_t *table, size_t slots, const double *factors, double factor)
{
    enum { MOST_PROBES = 16 }; /* crowds of near-equal factors are not worth telling apart */
    const uint64_t mixed = ((bits_of(factor) >> ROUNDED_BITS) * UINT64_C(0x9e3779b97f4a7c15)) >> 32;
    size_t slot = (size_t)((mixed * slots) >> 32);
    for (int probes = 0; probes < MOST_PROBES && table[slot] != NO_COMPONENT &&
                         !agree(factors[table[slot]], factor);
         probes++) {
        slot = slot + 1 < slots ? slot + 1 : 0;
    }
    return &table[slot];
}

/* The element that was just accepted began at fr->end and ended at fr->start. */
static void search(frame *fr, size_t *table, double *factors)
{
    const size_t slots = 2 * fr->n;
    memset(table, 0xff, slots * sizeof *table);
    for (size_t j = 0; j < fr->n; j++) {
        factors[j] = fr->start.value[j] / fr->end.value[j];
        *slot_of(table, slots, factors, factors[j]) = j;
    }
    /* Links fill the order from its end, so that y'' is swept before y' and y. */
    size_t first_link = fr->n;
    fr->unlinked = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const double factor = fr->start.f[i] / fr->end.f[i];
        const bool telling = isnormal(factor) && !agree(factor, 1) && !agree(factor, factors[i]);
        const size_t j = telling ? *slot_of(table, slots, factors, factor) : NO_COMPONENT;
        if (j != NO_COMPONENT && agree(factors[j], factor)) {
            fr->order[--first_link] = (chain_link){i, j, fr->start.f[i] / fr->start.value[j]};
        } else {
            fr->order[fr->unlinked++] = (chain_link){i, NO_COMPONENT, 0};
        }
    }
}

void odl_update_links(link_finder *l, frame *fr)
{
    if (fr->n == 1 || (l->searches >= 2 && links_hold(fr))) {
        return;
    }
    if (l->searches++ < MOST_SEARCHES) {
        search(fr, l->table, l->factors);
    } else {
        unlink_all(fr);
    }
}
