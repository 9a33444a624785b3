/* Picks the kernels that this processor can run. */
#include "kernel.h"

extern const gauss_kernels odl_gauss_portable, odl_gauss_avx2, odl_gauss_avx512;
extern const radau_kernels odl_radau_portable, odl_radau_avx2, odl_radau_avx512;

bool odl_find_kernels(odelet_kernel which, kernels *found)
{
    const bool best = which == ODELET_KERNEL_BEST;
#if defined(ODELET_X86_KERNELS)
    if ((best || which == ODELET_KERNEL_AVX512) && __builtin_cpu_supports("avx512f")) {
        *found = (kernels){&odl_gauss_avx512, &odl_radau_avx512};
        return true;
    }
    if ((best || which == ODELET_KERNEL_AVX2) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma")) {
        *found = (kernels){&odl_gauss_avx2, &odl_radau_avx2};
        return true;
    }
#endif
    if (best || which == ODELET_KERNEL_PORTABLE) {
        *found = (kernels){&odl_gauss_portable, &odl_radau_portable};
        return true;
    }
    return false;
}
