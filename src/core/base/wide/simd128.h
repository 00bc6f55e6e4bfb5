/* WebAssembly's vectors. */
#include "compare.h"

#include <wasm_simd128.h>

INLINE unsigned lanes_of(mask m) { return (unsigned)wasm_i32x4_bitmask((v128_t)m); }
/* The pseudo-minimum and -maximum, which treat NaN and zeros as the other widths do. */
INLINE wide lesser(wide a, wide b) { return (wide)wasm_f32x4_pmin((v128_t)b, (v128_t)a); }
INLINE wide greater(wide a, wide b) { return (wide)wasm_f32x4_pmax((v128_t)b, (v128_t)a); }
INLINE wide root(wide a) { return (wide)wasm_f32x4_sqrt((v128_t)a); }

INLINE bool all_zero(wide_bits a) { return !wasm_v128_any_true((v128_t)a); }
INLINE wide zip_low(wide a, wide b) { return __builtin_shufflevector(a, b, 0, 4, 1, 5); }
INLINE wide zip_high(wide a, wide b) { return __builtin_shufflevector(a, b, 2, 6, 3, 7); }

#include "zip.h"
