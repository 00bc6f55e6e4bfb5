/* Only this file may use AVX-512, and only after st_choose_kernels has seen it on the processor. */
#include "isa.h"
#include "steer.h"

#ifdef HAS_AVX
#include "intrinsics.h"

#include <math.h>
#include <string.h>

#ifdef __clang__
/* These versions have a switch for the registers' width, which zig cc turns off. */
#if __clang_major__ >= 18 && __clang_major__ <= 21 && !defined(__apple_build_version__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,evex512"))),          \
                             apply_to = function)
#else
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,avx512vl,avx512bw"))),                  \
                             apply_to = function)
#endif
/* Clang's AddressSanitizer can misalign the stack for these vectors. */
#pragma clang attribute push(__attribute__((no_sanitize("address"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,avx512vl,avx512bw")
#endif

#define LANES 16
#include "all.h"

const Kernels st_avx512_kernels = KERNELS("avx512");

#ifdef __clang__
#pragma clang attribute pop
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
