/* Four lanes: what every x86-64 or 64-bit ARM processor has, and WebAssembly with SIMD. */
#include "isa.h"
#include "steer.h"

#ifdef HAS_BASELINE
#define LANES 4
#include "all.h"

const Kernels st_baseline_kernels = KERNELS(HAS_BASELINE);
#endif
