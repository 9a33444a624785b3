/* Kernels of the Krylov solvers. */
#include "lanes.h"
#include "octets.h"

typedef int32_t octet_bits __attribute__((vector_size(sizeof(octet))));

/* Sums are kept in single precision for this many components at a time. */
enum { SHORT_SUM = 256 };

INLINE double total(const octet *a)
{
    double sum = 0;
    for (size_t k = 0; k < LANES; k++) {
        sum += (double)(*a)[k];
    }
    return sum;
}

INLINE void multiply_row(const light_matrix *a, size_t i, const octet *v, octet *image)
{
    octet sum = {0};
    for (size_t at = a->row_start[i], end = a->row_start[i + 1]; at < end; at++) {
        sum += a->value[at] * v[a->column[at]];
    }
    *image = sum;
}

static lanczos_products project(const lanczos_vectors *shared, const light_matrix *given)
{
    const lanczos_vectors l = *shared;
    const light_matrix a = given ? *given : (light_matrix){0};
    lanczos_products found = {0};
    for (size_t first = 0; first < l.n; first += SHORT_SUM) {
        octet v_v = {0}, w_v = {0}, w_earlier = {0}, w_w = {0};
        for (size_t i = first, end = fewer(first + SHORT_SUM, l.n); i < end; i++) {
            if (given) {
                multiply_row(&a, i, l.v, &l.w[i]);
            }
            const octet w = l.w[i];
            v_v += l.v[i] * l.v[i];
            w_v += w * l.v[i];
            w_earlier += w * l.earlier[i];
            w_w += w * w;
        }
        found = (lanczos_products){found.v_v + total(&v_v), found.w_v + total(&w_v),
                                   found.w_earlier + total(&w_earlier), found.w_w + total(&w_w)};
    }
    return found;
}

static void advance(const lanczos_vectors *shared, const lanczos_step *given)
{
    const lanczos_vectors l = *shared;
    const lanczos_step step = *given;
    for (size_t i = 0; i < l.n; i++) {
        const octet v = l.v[i];
        const octet sum = v + step.beta * l.p[i];
        const octet p = TIMES(step.over_pivot, sum);
        l.p[i] = p;
        l.x[i] += TIMES(step.length, p);
        l.earlier[i] = (l.w[i] - step.alpha * v - step.beta * l.earlier[i]) * step.over_gamma;
    }
}

static double largest(size_t n, const octet *v, const multiplier *factor, const octet *map)
{
    octet columns[LANES];
    for (size_t k = 0; k < LANES; k++) {
        const size_t other = (k + PAIRS) % LANES;
        columns[k] = map[k] * factor->re[k] + map[other] * factor->im[other];
    }
    /* The bits of sizes are in the order of the sizes, with NaN last. */
    octet_bits most = {0};
    for (size_t i = 0; i < n; i++) {
        const float *const lane = (const float *)&v[i];
        octet sums[2] = {{0}, {0}};
        UNROLLED
        for (size_t k = 0; k < LANES; k++) {
            sums[k % 2] += lane[k] * columns[k];
        }
        const octet_bits size = (octet_bits)(sums[0] + sums[1]) & INT32_MAX;
        most ^= (most ^ size) & (size > most);
    }
    for (size_t k = 1; k < LANES; k++) {
        most[0] = most[k] > most[0] ? most[k] : most[0];
    }
    return (double)((octet)most)[0];
}

const krylov_kernels KERNEL_NAME(odl_krylov) = {project, advance, largest};
