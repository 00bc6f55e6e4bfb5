/* x86's intrinsics, whatever the command line's target. It has no guard, as it belongs inside HAS_AVX. */
#include <immintrin.h>

/* For MSVC, older clangs leave out those that the command line has not enabled. Each needs those above it. */
#if defined(__clang__) && defined(_MSC_VER)
#include <smmintrin.h>

#include <avxintrin.h>

#include <avx2intrin.h>
#include <avx512fintrin.h>
#endif
