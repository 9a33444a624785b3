/* The arithmetic of an element, eight nodes at a time. Each kernel source is compiled once per
 * instruction set, and a solver picks one table of each kind. */
#ifndef ODELET_KERNEL_H
#define ODELET_KERNEL_H

#include "element/element.h"
#include "element/tables.h"
#include "machine.h"
#include "octets.h"
#include "scalar/scalar.h"

/* y is value + carry, a compensated sum; f is the slope there. */
typedef struct {
    double *value, *carry, *f;
} state;

/* A component whose slope is a multiple of another component, as in y' = v. */
typedef struct {
    size_t component, source;
    double gain;
} chain_link;

/* The element being solved. Node values lie as [block][component][lane], which is what a batch
 * callback takes. */
typedef struct {
    size_t n;
    double rtol;
    double *atol;
    double *weight;   /* 1 / tolerance of each component */
    double precision; /* the rounding of y, in tolerances */
    double noise;     /* the part of that which comes through f */
    state start, end;
    double *X, *Y, *F;
    /* The order of a sweep: first the `unlinked` components, then the links. */
    chain_link *order;
    size_t unlinked;
} frame;

/* Where a seed comes from: the new element's t is `from`'s (t - offset) / ratio. */
typedef struct {
    const element *from;
    size_t terms; /* entries of B to use */
    double offset, ratio;
} seed_source;

typedef struct {
    double end; /* the residual of eq. 11 */
    double top; /* the last term of the slope's series */
} residuals;

typedef struct {
    double anywhere, end;
} defects;

typedef struct {
    /* X = from + (low + q t), kept within [lowest, highest]. */
    void (*place)(const node_set *nodes, const chart *map, double lowest, double highest,
                  double *X);
    /* Y = y at the start + the source's rise since then. */
    void (*seed)(const frame *fr, const node_set *nodes, const seed_source *source);
    /* New Y from F. Returns the largest change in tolerances, or NaN if F is not finite. */
    double (*sweep)(const frame *fr, const gauss_table *table, double q);
    /* y at the end by the Gauss rule, and the weights that go with it. */
    void (*finish)(frame *fr, const gauss_table *table, double q);
    /* Fills in the element, and `sizes` with the largest weighted |B_mu|. */
    residuals (*expand)(const frame *fr, const gauss_table *table, double q, element *e,
                        double *sizes);
    /* For an element of LANES nodes: Y between them and at the end; then, once F has been sampled
     * there, f at the end and the largest weighted defects. `anywhere` is NaN if F is not finite.
     */
    void (*values_between)(const frame *fr, const gauss_table *table, const element *e);
    defects (*defects_between)(const frame *fr, const gauss_table *table, const element *e);
    void (*spread)(size_t n, const double *point, double *block); /* into every lane */
    /* At least `count` points of a block between [component][lane] and [point][component]. */
    void (*to_points)(size_t count, size_t n, const double *block, double *points);
    void (*from_points)(size_t count, size_t n, const double *points, double *block);
} gauss_kernels;

/* The pattern of a sparse LU, by rows: multipliers, the diagonal, then the row of U. Rows and
 * columns are numbered by their place in the order of elimination. */
typedef struct {
    size_t n;
    uint32_t *unknown, *place; /* from a place to its component, and back */
    size_t *row_start, *diagonal;
    uint32_t *column;
    uint64_t updates; /* multiply-adds in a factorisation */
} elimination;

/* Every entry is one block of pairs. The diagonal holds the pivots' reciprocals. */
typedef struct {
    const elimination *plan;
    double *entries;
    double *row; /* scratch: one block for each place */
} lane_factors;

typedef struct {
    void (*begin)(const frame *fr, double *Z, double *R); /* Z = Y - y at the start, and R = 0 */
    /* R = q F - D Z and W = T^-1 R. Returns by how many tolerances R exceeds half the old one. */
    double (*residual)(const frame *fr, const radau_table *table, double q, const double *Z,
                       double *R, double *W);
    /* dZ = T W, Z += dZ and Y = y + Z. Returns the largest change, as a sweep does. */
    double (*update)(const frame *fr, const radau_table *table, const double *W, double *Z,
                     double *dZ);
    /* Fills in the element and `sizes`, and the end's slope from the polynomial. */
    void (*expand)(const frame *fr, const radau_table *table, const double *Z, element *e,
                   double *sizes);
    /* Y gets the values at the check points, and W their slopes. */
    void (*at_checks)(const frame *fr, const radau_table *table, const double *Z, double *W);
    /* The largest weighted |row . Z_i - target_i|. */
    double (*largest_miss)(const frame *fr, const double *row, const double *Z,
                           const double *target);
} radau_kernels;

typedef struct {
    /* LU of shift - q J for PAIRS complex shifts side by side, from J's compressed rows; false if a
     * pivot vanishes. */
    bool (*factor)(const lane_factors *lu, const size_t *row_start, const uint32_t *column,
                   const double *value, const double *shift, double q);
    void (*solve)(const lane_factors *lu, double *W);
} lu_kernels;

typedef struct {
    const gauss_kernels *gauss;
    const radau_kernels *radau;
    const lu_kernels *lu;
    const krylov_kernels *krylov;
    const machine_kernels *machine;
    odelet_kernel name;
} kernels;

/* False if this build or processor lacks the kernel. */
bool odl_find_kernels(odelet_kernel which, kernels *found);

static inline void unlink_all(frame *fr)
{
    for (size_t i = 0; i < fr->n; i++) {
        fr->order[i] = (chain_link){.component = i};
    }
    fr->unlinked = fr->n;
}

/* The weight of a component of that size. DBL_MIN keeps 0 / 0 away when atol is 0. */
static inline double weight_at(const frame *fr, size_t i, double size)
{
    return 1 / ((fr->atol[i] + DBL_MIN) + fr->rtol * size);
}

/* `digits` is the largest |y| in tolerances. */
static inline void set_precision(frame *fr, double digits)
{
    fr->precision = larger(DBL_EPSILON * digits, fr->noise);
}

/* end = start + rise, without losing the rounding of the sum. */
static inline void step_value(const frame *fr, size_t i, double rise)
{
    const double from = fr->start.value[i];
    const double whole = rise + fr->start.carry[i];
    const double to = from + whole;
    fr->end.value[i] = to;
    fr->end.carry[i] = whole - (to - from);
}

/* Weighs a component by its mean size at the two ends, and returns that size in tolerances. */
static inline double weigh_by_ends(const frame *fr, size_t i)
{
    const double size = 0.5 * fabs(fr->start.value[i]) + 0.5 * fabs(fr->end.value[i]);
    fr->weight[i] = weight_at(fr, i, size);
    return size * fr->weight[i];
}

static inline size_t node_index(size_t n, size_t component, size_t node)
{
    return (node / LANES * n + component) * LANES + node % LANES;
}

#endif
