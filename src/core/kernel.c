#include "kernel.h"

const Kernel *st_choose_kernel(steer_simd most) {
  if (most == STEER_SIMD_OFF) return &st_scalar_kernel;
#ifdef HAS_AVX
  if (most != STEER_SIMD_BASELINE && __builtin_cpu_supports("avx2")) return &st_avx2_kernel;
#endif
#ifdef HAS_BASELINE
  return &st_baseline_kernel;
#else
  return &st_scalar_kernel;
#endif
}
#include <stdio.h>
#include <stdlib.h>
float st_tune(int index, float value) {
  static float got[64];
  static char known[64];
  if (!known[index]) {
    char name[16];
    sprintf(name, "T%d", index);
    got[index] = getenv(name) ? (float)atof(getenv(name)) : value;
    known[index] = 1;
  }
  return got[index];
}
