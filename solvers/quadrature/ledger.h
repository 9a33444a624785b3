/* The running totals of an integral, and the tolerance that follows from them. "Norm" is the L1
 * norm, the integral of |f|. */
#ifndef ODELET_LEDGER_H
#define ODELET_LEDGER_H

#include "core/stepper.h"

/* Below this a norm is underflow, and no evidence of anything. */
#define LEAST_NORM (OTHER_SCALE * DBL_MIN)

/* Of one component. */
typedef struct {
    double scale;       /* the largest |y| so far */
    double norm;        /* so far */
    double coarse_norm; /* the largest that a few samples have suggested for the whole range */
    double target;      /* the most that the final error may be, as an earlier pass found, */
    double target_norm; /* and the norm then */
    double error;       /* the sum of the elements' errors */
    double noise;       /* the root of the sum of squares of those that are rounding */
} account;

/* What the trial element would add to an account. */
typedef struct {
    double norm, error, noise;
} entry;

typedef struct {
    const stepper *st;
    account *accounts;
    entry *entries;
    size_t elements; /* in this pass, those of singular starts included */
    double margin;   /* on the tolerance of every element */
    double slack;    /* on it too, while f is noise */
} ledger;

void odl_ledger_lay_out(ledger *books, const stepper *st, arena *memory);

/* Adds the entries of the element that was just accepted. */
void odl_book_entries(ledger *books);

double odl_error_so_far(const ledger *books, size_t i);

/* What the final error may be, as far as is known with y and the norm at these values. */
double odl_tolerance_at(const ledger *books, size_t i, double y, double norm);

/* How many times tighter that may be than the user asked. */
double odl_unasked_accuracy(const ledger *books, size_t i);

static inline double tolerance_so_far(const ledger *books, size_t i)
{
    return odl_tolerance_at(books, i, books->st->fr.start.value[i], books->accounts[i].norm);
}

/* Whether a finished pass saw nothing of a component, or only the unresolved flank of something. */
static inline bool is_unseen(const account *a)
{
    return a->norm < LEAST_NORM || (a->error > a->norm && a->error < a->coarse_norm);
}

#endif
