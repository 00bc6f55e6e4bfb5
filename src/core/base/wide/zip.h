/* What NEON and WebAssembly share: a row is one register, and zip_low and zip_high interleave two. */
INLINE wide load_row(void *const *rows, size_t offset) {
  wide row;
  memcpy(&row, QUAD_AT(rows[0], offset), sizeof row);
  return row;
}
INLINE void store_row(void *const *rows, size_t offset, wide row) {
  memcpy(QUAD_AT(rows[0], offset), &row, sizeof row);
}

INLINE wide_quad transposed(wide_quad q) {
  wide low_ac = zip_low(q.a, q.c), high_ac = zip_high(q.a, q.c);
  wide low_bd = zip_low(q.b, q.d), high_bd = zip_high(q.b, q.d);
  return (wide_quad){zip_low(low_ac, low_bd), zip_high(low_ac, low_bd), zip_low(high_ac, high_bd),
                     zip_high(high_ac, high_bd)};
}

#include "rows.h"
