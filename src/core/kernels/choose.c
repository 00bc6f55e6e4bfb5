#include "kernels.h"

#ifdef HAS_AVX
#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

/* The compilers' own test needs a library that not every linker has. The bits are those of Intel's manual. */
#define FMA_OSXSAVE_AVX (1U << 12 | 1U << 27 | 1U << 28)
#define AVX2 (1U << 5)
#define AVX512_F_DQ_BW_VL (1U << 16 | 1U << 17 | 1U << 30 | 1U << 31)
#define VBMI2 (1U << 6)
#define YMM_STATE 0x06U
#define ZMM_STATE 0xE6U

typedef struct Leaf {
  uint32_t eax, ebx, ecx, edx;
} Leaf;

static Leaf cpuid(uint32_t number) {
  Leaf leaf;
  __asm__ volatile("cpuid"
                   : "=a"(leaf.eax), "=b"(leaf.ebx), "=c"(leaf.ecx), "=d"(leaf.edx)
                   : "a"(number), "c"(0));
  return leaf;
}

static bool has_all(uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; }

/* Whether the system keeps these registers when it switches threads. It needs OSXSAVE. */
static bool system_saves(uint32_t state) {
  uint32_t low, high;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return has_all(low, state);
}

static bool system_saves_zmm(void) {
#ifdef __APPLE__
  /* macOS turns that state on for a thread at its first use. */
  int value = 0;
  size_t size = sizeof value;
  return sysctlbyname("hw.optional.avx512f", &value, &size, NULL, 0) == 0 && value;
#else
  return system_saves(ZMM_STATE);
#endif
}

/* NULL without AVX2. Every processor with OSXSAVE and FMA answers for leaf 7. */
static const Kernels *avx_kernels(steer_simd most) {
  if (!has_all(cpuid(1).ecx, FMA_OSXSAVE_AVX) || !system_saves(YMM_STATE)) return NULL;
  const Leaf features = cpuid(7);
  if (!has_all(features.ebx, AVX2)) return NULL;
  /* The kernel does not use VBMI2. Asking for it leaves out the first processors with AVX-512, which slow the
   * whole game's clock when it is used. */
  const bool has_avx512 = most == STEER_SIMD_AUTO && has_all(features.ebx, AVX512_F_DQ_BW_VL) &&
                          has_all(features.ecx, VBMI2) && system_saves_zmm();
  /* AVX-512 brings fused operations, so a flag may spoil this kernel alone. */
  return has_avx512 && st_avx512_kernels.computes_as_written() ? &st_avx512_kernels : &st_avx2_kernels;
}
#endif

const Kernels *st_choose_kernels(steer_simd most) {
  if (most == STEER_SIMD_OFF) return &st_scalar_kernels;
#ifdef HAS_AVX
  const Kernels *wider = most == STEER_SIMD_BASELINE ? NULL : avx_kernels(most);
  if (wider) return wider;
#endif
#ifdef HAS_BASELINE
  return &st_baseline_kernels;
#else
  return &st_scalar_kernels;
#endif
}
