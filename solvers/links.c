/* Finds the equations y_i' = y_j that turn higher-order equations into a system. A sweep that
 * hands such a component its source's new values integrates twice, and so converges in about half
 * the sweeps. The links show as slopes that equal a value bit for bit; a wrong one costs time but
 * not accuracy. */
#include "ode.h"

/* The first element may be too symmetric to tell; later ones are searched only on evidence. */
enum { EARLY_SEARCHES = 2, MOST_SEARCHES = 16 };

void odl_forget_links(odelet_solver *s)
{
    for (size_t i = 0; i < s->fr.n; i++) {
        s->fr.order[i] = (chain_link){i, NO_COMPONENT};
    }
    s->fr.unlinked = s->fr.n;
    s->link_searches = 0;
}

static bool links_hold(const frame *fr)
{
    bool hold = true;
    for (size_t k = fr->unlinked; k < fr->n; k++) {
        hold &= fr->start.f[fr->order[k].component] == fr->start.value[fr->order[k].source];
    }
    return hold;
}

/* An open hash table of the components by value: the slot of that value, or an empty one. */
static size_t *slot_of(const frame *fr, size_t *table, double value)
{
    const uint64_t slots = 2 * fr->n;
    const uint64_t mixed = (bits_of(value) * UINT64_C(0x9e3779b97f4a7c15)) >> 32;
    size_t slot = (size_t)((mixed * slots) >> 32);
    while (table[slot] != NO_COMPONENT && fr->start.value[table[slot]] != value) {
        slot = slot + 1 < slots ? slot + 1 : 0;
    }
    return &table[slot];
}

static void search(frame *fr, size_t *table)
{
    memset(table, 0xff, 2 * fr->n * sizeof *table);
    for (size_t j = 0; j < fr->n; j++) {
        *slot_of(fr, table, fr->start.value[j]) = j;
    }
    /* Links fill the order from its end, so that y'' is swept before y' and y. */
    size_t first_link = fr->n;
    fr->unlinked = 0;
    for (size_t i = 0; i < fr->n; i++) {
        const size_t source = fr->start.f[i] == 0 ? NO_COMPONENT : *slot_of(fr, table, fr->start.f[i]);
        const bool linked = source != NO_COMPONENT && source != i;
        fr->order[linked ? --first_link : fr->unlinked++] = (chain_link){i, source};
    }
}

void odl_update_links(odelet_solver *s)
{
    if (s->fr.n > 1 && s->link_searches < MOST_SEARCHES &&
        (s->link_searches < EARLY_SEARCHES || !links_hold(&s->fr))) {
        if (s->link_searches == MOST_SEARCHES - 1) {
            odl_forget_links(s); /* they keep changing */
            s->link_searches = MOST_SEARCHES;
            return;
        }
        search(&s->fr, s->link_table);
        s->link_searches++;
    }
}
