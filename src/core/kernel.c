#include "kernel.h"

#ifdef HAS_AVX
/* The kernel does not use VBMI2. Asking for it leaves out the first processors with AVX-512, which slow the
 * whole game's clock when it is used. */
static bool has_avx512(void) {
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512vbmi2");
}
#endif

const Kernel *st_choose_kernel(steer_simd most) {
  if (most == STEER_SIMD_OFF) return &st_scalar_kernel;
#ifdef HAS_AVX
  if (most != STEER_SIMD_BASELINE && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return most == STEER_SIMD_AUTO && has_avx512() ? &st_avx512_kernel : &st_avx2_kernel;
#endif
#ifdef HAS_BASELINE
  return &st_baseline_kernel;
#else
  return &st_scalar_kernel;
#endif
}
