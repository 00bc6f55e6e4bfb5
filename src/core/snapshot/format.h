/* What saving and restoring share. docs/determinism.md describes the format. */
#ifndef STEER_FORMAT_H
#define STEER_FORMAT_H

#include "../outline.h"

#define MAGIC "STEERSNP"
enum { FORMAT_VERSION = 1, MAGIC_SIZE = 8, CHECKSUM_SIZE = 8 };

/* These go into snapshots as they are. */
typedef struct Header {
  uint32_t version, size_low, size_high;
} Header;

typedef struct Settings {
  steer_vec size;
  uint32_t edges, seed_low, seed_high, random_low, random_high;
  struct {
    uint32_t used, free;
  } pools[STEER_KINDS];
} Settings;

_Static_assert(sizeof(Mover) == 64 && sizeof(Mind) == 96 && sizeof(Settings) == 68,
               "a change here needs a new FORMAT_VERSION");
#define GROUP_WORDS (offsetof(Group, shuffles) + sizeof(uint32_t))
#define OUTLINE_WORDS offsetof(Outline, points)

/* Between the machine's 32-bit words and little-endian ones, either way. */
static inline void copy_words(void *to, const void *from, size_t size) {
  if (size) memcpy(to, from, size);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  for (unsigned char *word = to, byte; size; size -= 4, word += 4) {
    byte = word[0], word[0] = word[3], word[3] = byte;
    byte = word[1], word[1] = word[2], word[2] = byte;
  }
#endif
}

static inline uint64_t joined_words(uint32_t low, uint32_t high) { return (uint64_t)high << 32 | low; }

enum { DIGEST_LANES = 8, DIGEST_BLOCK = 8 * DIGEST_LANES };

/* Starts as all zeros. */
typedef struct Digest {
  uint64_t lanes[DIGEST_LANES], size;
  unsigned char pending[DIGEST_BLOCK];
} Digest;

void st_digest_add(Digest *digest, const void *bytes, size_t size);
uint64_t st_digest_end(Digest *digest);
uint64_t st_digest_of(const void *bytes, size_t size);
/* Fills in the size and the checksum. */
void st_snapshot_seal(char *bytes, size_t size);

/* A snapshot's parts, where they lie in its bytes. */
typedef struct Snapshot {
  Settings settings;
  const char *slots[STEER_KINDS], *items[STEER_KINDS];
  uint32_t living[STEER_KINDS];
} Snapshot;

static inline Slot slot_of(const Snapshot *snapshot, steer_kind kind, uint32_t index) {
  Slot slot;
  copy_words(&slot, snapshot->slots[kind] + index * sizeof slot, sizeof slot);
  return slot;
}

/* Together these pass only what the rest of the core can run without a fault. The second needs the
 * snapshot's pool of groups, which may be loaded once the first has passed. */
steer_status st_snapshot_check(steer_world *world, const char *bytes, size_t size, Snapshot *snapshot);
steer_status st_snapshot_check_movers(steer_world *world, const Snapshot *snapshot, const Pool *pool);
/* The Mover and the Mind that a saved group starts with. */
bool st_model_is_sound(const Settings *settings, const char *group);
steer_status st_snapshot_refuse(steer_world *world, const char *part);

#endif
