/* Masks as whole lanes of ones or zeros, for all but AVX-512. */
typedef wide_bits mask;

/* For WebAssembly, clang would turn one operation with a comparison's mask into a select, which takes three.
 */
INLINE mask opaque_mask(mask m) {
#ifdef __wasm__
  __asm__("" : "+r"(m));
#endif
  return m;
}

INLINE mask below(wide a, wide b) { return (mask)(a < b); }
INLINE mask equal(wide a, wide b) { return (mask)(a == b); }
INLINE mask differ(wide_bits a, wide_bits b) { return (mask)(a != b); }
INLINE mask same_bits(wide_bits a, wide_bits b) { return (mask)(a == b); }
INLINE wide unordered_if(mask m, wide a) { return (wide)((mask)a | opaque_mask(m)); }
INLINE mask both(mask a, mask b) { return a & b; }
INLINE mask either(mask a, mask b) { return a | b; }
INLINE mask invert(mask a) { return ~a; }
#if LANES == 4
INLINE wide pick(mask m, wide a, wide b) { return (wide)(((mask)a & m) | ((mask)b & ~m)); }
#endif
INLINE wide keep(mask m, wide a) { return (wide)((mask)a & opaque_mask(m)); }
