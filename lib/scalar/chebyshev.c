#include "chebyshev.h"

#include "bracket.h"
#include "scalar.h"

#define C1 0.98078528040323044913
#define C2 0.92387953251128675613
#define C3 0.83146961230254523708
#define C4 0.70710678118654752440
#define C5 0.55557023301960222474
#define C6 0.38268343236508977173
#define C7 0.19509032201612826785

/* -cos(k pi / degree) over a whole period: the points, and the transform's weights. */
static const double waves[2 * CHEBYSHEV_DEGREE] = {
    -1, -C1, -C2, -C3, -C4, -C5, -C6, -C7, 0, C7,  C6,  C5,  C4,  C3,  C2,  C1,
    1,  C1,  C2,  C3,  C4,  C5,  C6,  C7,  0, -C7, -C6, -C5, -C4, -C3, -C2, -C1};

const double *odl_chebyshev_points(void)
{
    return waves;
}

chebyshev odl_chebyshev_fit(const double values[CHEBYSHEV_POINTS])
{
    const size_t N = CHEBYSHEV_DEGREE;
    chebyshev p = {.terms = CHEBYSHEV_POINTS};
    for (size_t k = 0; k <= N; k++) {
        /* Points j and N - j mirror each other, and T_k has the parity of k. */
        const double mirror = k % 2 == 0 ? 1 : -1;
        double sum =
            (values[N] + mirror * values[0]) / 2 - waves[k * N / 2 % (2 * N)] * values[N / 2];
        for (size_t j = 1; j < N / 2; j++) {
            sum -= waves[k * j % (2 * N)] * (values[N - j] + mirror * values[j]);
        }
        p.c[k] = sum * (k == 0 || k == N ? 1.0 : 2.0) / (double)N;
    }
    return p;
}

double odl_chebyshev_tail(const chebyshev *p)
{
    return fabs(p->c[p->terms - 1]) + fabs(p->c[p->terms - 2]) + fabs(p->c[p->terms - 3]);
}

double odl_chebyshev_clearance(const chebyshev *p)
{
    double clearance = fabs(p->c[0]);
    for (size_t k = 1; k < p->terms; k++) {
        clearance -= fabs(p->c[k]);
    }
    return clearance;
}

static double value_at(double x, const void *series)
{
    const chebyshev *const p = series;
    double next = 0;
    double after = 0;
    for (size_t k = p->terms - 1; k >= 1; k--) {
        const double here = (p->c[k] - after) + 2 * x * next;
        after = next;
        next = here;
    }
    return (p->c[0] - after) + x * next;
}

/* Scaled down by the degree, so that sixteen derivatives cannot overflow. */
static chebyshev derivative(const chebyshev *p)
{
    chebyshev d = {.terms = p->terms - 1};
    for (size_t k = d.terms; k-- > 0;) {
        d.c[k] =
            (k + 2 < d.terms ? d.c[k + 2] : 0) + (double)(k + 1) * p->c[k + 1] / CHEBYSHEV_DEGREE;
    }
    d.c[0] /= 2;
    return d;
}

/* p is monotone between its turns, so it has at most one root in each gap. */
static size_t roots_between(const chebyshev *p, size_t count, double *turns_then_roots)
{
    double edges[CHEBYSHEV_POINTS];
    copy_values(edges, turns_then_roots, count);
    edges[count] = 1;
    size_t found = 0;
    bracket gap = {.far = -1, .f_far = value_at(-1, p)};
    for (size_t k = 0; k <= count; k++) {
        gap = (bracket){gap.far, edges[k], gap.f_far, value_at(edges[k], p)};
        if (gap.f_near != 0 && (gap.f_near > 0 ? gap.f_far <= 0 : gap.f_far >= 0)) {
            bracket root = gap;
            odl_narrow_bracket(&root, value_at, p, 4 * DBL_EPSILON);
            turns_then_roots[found++] = root.far;
        }
    }
    return found;
}

size_t odl_chebyshev_turns(const chebyshev *p, double turns[CHEBYSHEV_DEGREE])
{
    double size = 0;
    for (size_t k = 0; k < p->terms; k++) {
        size += fabs(p->c[k]);
    }
    /* Differentiate until a derivative has no root, then come back up. */
    chebyshev ladder[CHEBYSHEV_POINTS];
    ladder[0] = *p;
    while (ladder[0].terms > 1 && fabs(p->c[ladder[0].terms - 1]) <= 4 * DBL_EPSILON * size) {
        ladder[0].terms--;
    }
    size_t depth = 0;
    while (ladder[depth].terms > 2 &&
           (depth == 0 || odl_chebyshev_clearance(&ladder[depth]) <= 0)) {
        ladder[depth + 1] = derivative(&ladder[depth]);
        depth++;
    }
    size_t count = 0;
    for (; depth > 0; depth--) {
        count = roots_between(&ladder[depth], count, turns);
    }
    return count;
}
