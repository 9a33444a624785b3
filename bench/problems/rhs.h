/* Makes the point and the batch callback of a problem from one definition of its right-hand side:
 *
 *     RHS(decay)
 *     {
 *         EACH_LANE {
 *             F(0) = -X * Y(0);
 *         }
 *     }
 *
 * defines decay_point and decay_batch. The lane loop runs once in the first and is a vector loop in
 * the second. Both run the widest instruction set of the processor, as -march=native would give. */
#ifndef PROBLEMS_RHS_H
#define PROBLEMS_RHS_H

#include <math.h>
#include <odelet.h>

#ifdef DECLARE_VECTOR_MATH /* glibc announces its vector functions only under -ffast-math */
#pragma omp declare simd notinbranch
double cos(double); /* NOLINT(readability-redundant-declaration) */
#pragma omp declare simd notinbranch
double sin(double); /* NOLINT(readability-redundant-declaration) */
#pragma omp declare simd notinbranch
double exp(double); /* NOLINT(readability-redundant-declaration) */
#pragma omp declare simd notinbranch
double log(double); /* NOLINT(readability-redundant-declaration) */
#pragma omp declare simd notinbranch
double pow(double, double); /* NOLINT(readability-redundant-declaration) */
#endif

#define EACH_LANE _Pragma("omp simd") for (size_t lane = 0; lane < lanes; lane++)
#define X x[lane]
#define Y(i) y[lanes * (i) + lane]
#define F(i) f[lanes * (i) + lane]

/* For the parts of a long right-hand side, which vectorise only if they are inlined. */
#define RHS_HELPER __attribute__((always_inline)) static inline

#define RHS_PARAMETERS                                                                             \
    const double *restrict x __attribute__((unused)), const double *restrict y,                    \
        double *restrict f, const void *data __attribute__((unused))

#define RHS_VARIANT(name, suffix, attribute)                                                       \
    __attribute__((noinline, attribute)) static int name##_point_##suffix(                         \
        double x, const double *y, double *f, void *data)                                          \
    {                                                                                              \
        name##_lanes(&x, y, f, data, 1);                                                           \
        return 0;                                                                                  \
    }                                                                                              \
    __attribute__((noinline, attribute)) static int name##_batch_##suffix(                         \
        const double *x, const double *y, double *f, void *data)                                   \
    {                                                                                              \
        name##_lanes(x, y, f, data, ODELET_BATCH);                                                 \
        return 0;                                                                                  \
    }

/* A branch in place of target_clones, whose resolvers run before a sanitizer is ready. */
#ifdef __x86_64__
#define RHS_VARIANTS(name)                                                                         \
    RHS_VARIANT(name, plain, )                                                                     \
    RHS_VARIANT(name, avx2, target("avx2,fma"))                                                    \
    RHS_VARIANT(name, avx512, target("avx512f,fma"))
#define RHS_WIDEST(callback, ...)                                                                  \
    (__builtin_cpu_supports("avx512f") ? callback##_avx512(__VA_ARGS__)                            \
     : __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")                             \
         ? callback##_avx2(__VA_ARGS__)                                                            \
         : callback##_plain(__VA_ARGS__))
#else
#define RHS_VARIANTS(name) RHS_VARIANT(name, plain, )
#define RHS_WIDEST(callback, ...) callback##_plain(__VA_ARGS__)
#endif

#define RHS(name)                                                                                  \
    __attribute__((always_inline)) static inline void name##_lanes(RHS_PARAMETERS, size_t lanes);  \
    RHS_VARIANTS(name)                                                                             \
    static int name##_point(double x, const double *y, double *f, void *data)                      \
    {                                                                                              \
        return RHS_WIDEST(name##_point, x, y, f, data);                                            \
    }                                                                                              \
    static int name##_batch(const double x[ODELET_BATCH], const double y[][ODELET_BATCH],          \
                            double f[][ODELET_BATCH], void *data)                                  \
    {                                                                                              \
        return RHS_WIDEST(name##_batch, x, (const double *)y, (double *)f, data);                  \
    }                                                                                              \
    static inline void name##_lanes(RHS_PARAMETERS, size_t lanes)

#define CALLBACKS(name) .point = name##_point, .batch = name##_batch
#define VALUES(...) ((const double[]){__VA_ARGS__})

#endif
