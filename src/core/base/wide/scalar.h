/* One lane: the reference for the other widths. */
typedef float wide;
typedef uint32_t wide_bits;
typedef unsigned mask; /* 0 or 1, so that & and | serve at every width */
typedef steer_vec wide_vec;
typedef struct {
  wide a, b, c, d;
} wide_quad;
#define LANE(value, lane) ((&(value))[lane])

INLINE wide to_wide(wide_bits whole) { return (float)(int32_t)whole; }
INLINE mask below(wide a, wide b) { return a < b; }
INLINE mask equal(wide a, wide b) { return a == b; }
INLINE mask differ(wide_bits a, wide_bits b) { return a != b; }
INLINE mask same_bits(wide_bits a, wide_bits b) { return a == b; }
/* NaN, which is below nothing; `lesser` and `greater` then give their second argument. */
INLINE wide unordered_if(mask m, wide a) { return m ? NAN : a; }
INLINE bool all_zero(wide_bits a) { return !a; }
INLINE mask both(mask a, mask b) { return a && b; }
INLINE mask either(mask a, mask b) { return a || b; }
INLINE mask invert(mask a) { return !a; }
INLINE unsigned lanes_of(mask m) { return m; }
INLINE wide pick(mask m, wide a, wide b) { return m ? a : b; }
INLINE wide keep(mask m, wide a) { return m ? a : 0; }

INLINE wide lesser(wide a, wide b) { return a < b ? a : b; }
INLINE wide greater(wide a, wide b) { return a > b ? a : b; }
INLINE wide root(wide a) { return sqrtf(a); }

/* Four floats from each lane's row, `offset` bytes in. */
INLINE wide_quad load_quads(void *const rows[LANES], size_t offset) {
  wide_quad quad;
  memcpy(&quad, (char *)rows[0] + offset, sizeof quad);
  return quad;
}
INLINE void store_quads(void *const rows[LANES], size_t offset, wide_quad quad) {
  memcpy((char *)rows[0] + offset, &quad, sizeof quad);
}
