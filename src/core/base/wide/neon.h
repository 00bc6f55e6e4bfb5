#include "compare.h"

#include <arm_neon.h>

INLINE unsigned lanes_of(mask m) { return vaddvq_u32((uint32x4_t)(m & (mask){1, 2, 4, 8})); }
/* Not vminq and vmaxq, which order -0 and +0 otherwise than the other widths do. */
INLINE wide lesser(wide a, wide b) { return pick(below(a, b), a, b); }
INLINE wide greater(wide a, wide b) { return pick(below(b, a), a, b); }
INLINE wide root(wide a) { return vsqrtq_f32(a); }

INLINE bool all_zero(wide_bits a) { return !vmaxvq_u32((uint32x4_t)a); }
INLINE wide zip_low(wide a, wide b) { return vzip1q_f32(a, b); }
INLINE wide zip_high(wide a, wide b) { return vzip2q_f32(a, b); }

#include "zip.h"
