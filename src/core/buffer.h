/* Growing blocks of memory, counted and aligned to cache lines. */
#ifndef STEER_BUFFER_H
#define STEER_BUFFER_H

#include "steer.h"

typedef struct Buffer {
  void *data, *block;
  size_t size;
} Buffer;

/* Makes room for `size` bytes and keeps the contents. */
steer_status st_reserve(steer_world *world, Buffer *buffer, size_t size);
void st_release(steer_world *world, Buffer *buffer);

#define TRY(call)                                                                                            \
  do {                                                                                                       \
    steer_status tried = (call);                                                                             \
    if (tried != STEER_OK) return tried;                                                                     \
  } while (0)

#endif
