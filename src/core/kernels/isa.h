/* Which instruction sets this compiler and processor family have. */
#ifndef STEER_ISA_H
#define STEER_ISA_H

#include "base/compiler.h"

#if defined(HAS_GNU_C) && defined(__x86_64__)
#define HAS_BASELINE "sse2"
/* GCC does not align the Windows stack for wider vectors. */
#if !defined(_WIN32) || defined(__clang__)
#define HAS_AVX
#endif
#elif defined(HAS_GNU_C) && defined(__aarch64__)
#define HAS_BASELINE "neon"
#elif defined(__wasm_simd128__)
#define HAS_BASELINE "simd128"
#endif

#endif
