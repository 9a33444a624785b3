/* Robertson's three reactions, whose rates span nine decades. The solver notices the stiffness by
 * itself. Output is streamed, in constant memory. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { A, B, C, SPECIES };

static int reactions(double t, const double *y, double *dydt, void *data)
{
    (void)t, (void)data;
    const double slow = 0.04 * y[A];            /* A     -> B     */
    const double fast = 1e4 * y[B] * y[C];      /* B + C -> A + C */
    const double very_fast = 3e7 * y[B] * y[B]; /* B + B -> B + C */
    dydt[A] = fast - slow;
    dydt[B] = slow - fast - very_fast;
    dydt[C] = very_fast;
    return 0;
}

int main(void)
{
    odelet_solver *s = odelet_new(SPECIES, reactions, NULL);
    odelet_set_tolerance(s, 1e-9, 1e-22); /* B ends near 1e-13 */
    odelet_set_non_negative(s, (const bool[SPECIES]){true, true, true});

    double y[SPECIES] = {[A] = 1};
    odelet_status status = odelet_start(s, 0, y, 1e11);
    puts("t      A                 B                 C                 elements  by Newton");
    for (int decade = -5; decade <= 11 && status == ODELET_OK; decade++) {
        status = odelet_advance(s, pow(10, decade), y);
        printf("%.0e  %.10e  %.10e  %.10e  %8llu  %9llu\n", odelet_x(s), y[A], y[B], y[C],
               (unsigned long long)odelet_count(s, ODELET_ELEMENTS),
               (unsigned long long)odelet_count(s, ODELET_NEWTON_ELEMENTS));
    }
    if (status != ODELET_OK)
        fprintf(stderr, "%s\n", odelet_message(s));
    odelet_free(s);
    return status == ODELET_OK ? 0 : 1;
}
