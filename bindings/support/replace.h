/* Replacing a file whole, or not at all. */
#ifndef STEER_REPLACE_H
#define STEER_REPLACE_H

#include <stddef.h>

typedef struct Bytes {
  const char *data;
  size_t size;
} Bytes;

/* Only if it still holds `expected`. Links to it by name, and its permissions, are kept. Returns NULL, or why
 * not. */
const char *sl_replace_file(const char *path, Bytes expected, Bytes fresh);

#endif
