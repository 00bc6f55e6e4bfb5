#include "world.h"

enum { ALIGNMENT = 64, SMALL = 1 << 16 };

steer_status st_reserve(steer_world *world, Buffer *buffer, size_t size) {
  if (size <= buffer->size) return STEER_OK;
  size_t grown = buffer->size + (buffer->size < SMALL ? buffer->size : buffer->size / 8);
  if (size < grown) size = grown;
  char *block = world->def.allocate(world->def.allocate_user, NULL, 0, size + ALIGNMENT);
  if (!block) return st_fail(world, STEER_NO_MEMORY, "not enough memory");
  char *data = block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
  if (buffer->size) memcpy(data, buffer->data, buffer->size);
  st_release(world, buffer);
  *buffer = (Buffer){data, block, size};
  world->memory += size + ALIGNMENT;
  world->allocations++;
  return STEER_OK;
}

void st_release(steer_world *world, Buffer *buffer) {
  if (!buffer->block) return;
  world->def.allocate(world->def.allocate_user, buffer->block, buffer->size + ALIGNMENT, 0);
  world->memory -= buffer->size + ALIGNMENT;
  *buffer = (Buffer){0};
}
