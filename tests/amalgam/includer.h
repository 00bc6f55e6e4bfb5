/* A game's file that includes steer.c. It has names that the core has too, and arithmetic that may be fused.
 */
#include <assert.h>

typedef struct Batch {
  float length;
} Batch;
#define PI 3

#include "steer.c"

#if defined(NDEBUG) || defined(INLINE) || defined(__NO_TRAPPING_MATH__)
#error "steer.c has left a setting behind"
#endif

float dot(Batch a, Batch b) { return a.length * b.length + PI; }
