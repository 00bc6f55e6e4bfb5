/* Equal bits everywhere need each operation to be rounded once, as written. This tells the compiler so, and
 * refuses the flags that it can see. kernels/probe.h finds the rest. */
#ifndef STEER_FLOATS_H
#define STEER_FLOATS_H

#include <float.h>

#if FLT_EVAL_METHOD == 1 || FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0
#error "Extra precision, as on x87, would change Steer's results. On x86, compile with -msse2 -mfpmath=sse."
#endif

#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || defined(__ASSOCIATIVE_MATH__) ||                        \
    defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__) ||                                          \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "-ffast-math, its parts and /fp:fast would change Steer's results. Add -fno-fast-math or /fp:precise."
#endif

_Static_assert(sizeof 0.1 == sizeof(double), "-fsingle-precision-constant would change Steer's results");

#if defined(__clang__)
/* Most of those parts define no macro here, but make the middle pragma an error, on targets that know it. */
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wignored-pragmas"
#pragma float_control(push)
#pragma float_control(except, on) /* a part of -ffast-math would change Steer's results: add -fno-fast-math  \
                                   */
#pragma float_control(pop)
#pragma clang diagnostic pop
#pragma STDC FP_CONTRACT OFF
#elif defined(_MSC_VER)
#pragma fp_contract(off) /* until Visual Studio 2022, no flag does this */
#elif defined(__GNUC__) && !defined(STEER_HAS_FLOAT_FLAGS)
/* GCC's vectorizer fuses even so. Before GCC 12 this pragma undoes other flags, so CMake gives flags. */
#pragma GCC optimize("fp-contract=off", "no-tree-slp-vectorize")
#endif

#endif
