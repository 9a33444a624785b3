/* Picks the kernels that this processor can run. */
#include "kernel.h"

#define DECLARE(suffix)                                                                            \
    extern const gauss_kernels odl_gauss_##suffix;                                                 \
    extern const radau_kernels odl_radau_##suffix;                                                 \
    extern const lu_kernels odl_lu_##suffix;                                                       \
    extern const krylov_kernels odl_krylov_##suffix;                                               \
    extern const machine_kernels odl_machine_##suffix
#define KERNELS(suffix, name)                                                                      \
    ((kernels){&odl_gauss_##suffix, &odl_radau_##suffix, &odl_lu_##suffix, &odl_krylov_##suffix,   \
               &odl_machine_##suffix, name})

DECLARE(portable);
DECLARE(avx2);
DECLARE(avx512);

bool odl_find_kernels(odelet_kernel which, kernels *found)
{
    const bool best = which == ODELET_KERNEL_BEST;
#if defined(ODELET_X86_KERNELS)
    if ((best || which == ODELET_KERNEL_AVX512) && __builtin_cpu_supports("avx512f")) {
        *found = KERNELS(avx512, ODELET_KERNEL_AVX512);
        return true;
    }
    if ((best || which == ODELET_KERNEL_AVX2) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma")) {
        *found = KERNELS(avx2, ODELET_KERNEL_AVX2);
        return true;
    }
#endif
    if (best || which == ODELET_KERNEL_PORTABLE) {
        *found = KERNELS(portable, ODELET_KERNEL_PORTABLE);
        return true;
    }
    return false;
}
