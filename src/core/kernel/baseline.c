/* SSE2 or NEON: what every x86-64 or 64-bit ARM processor has. */
#include "isa.h"
#include "steer.h"

#ifdef HAS_BASELINE
#define LANES 4
#include "all.h"

const Kernel st_baseline_kernel = KERNEL(HAS_BASELINE);
#endif
