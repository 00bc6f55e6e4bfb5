/* Only this file may use AVX2, and only after st_choose_kernels has seen it on the processor. */
#include "isa.h"
#include "steer.h"

#ifdef HAS_AVX
#include "intrinsics.h"

#include <math.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2")
#endif

#define LANES 8
#include "all.h"

const Kernels st_avx2_kernels = KERNELS("avx2");

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
