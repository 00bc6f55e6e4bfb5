#include "kernel.h"

const Kernel *st_choose_kernel(steer_simd most) {
  if (most == STEER_SIMD_OFF) return &st_scalar_kernel;
#ifdef HAS_AVX
  if (most != STEER_SIMD_BASELINE && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return &st_avx2_kernel;
#endif
#ifdef HAS_BASELINE
  return &st_baseline_kernel;
#else
  return &st_scalar_kernel;
#endif
}
