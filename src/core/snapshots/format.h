/* What saving and restoring share. docs/determinism.md describes the format. */
#ifndef STEER_FORMAT_H
#define STEER_FORMAT_H

#include "schema.h"

#define MAGIC "STEERSNP"
enum { FORMAT_VERSION = 3, MAGIC_SIZE = 8, CHECKSUM_SIZE = 8 };

typedef struct Header {
  uint32_t version, size_low, size_high;
} Header;

/* Snapshots hold these numbers: add only at the end. A section that is missing reads as an empty one. */
typedef enum SectionId {
  WIDTHS_SECTION,
  SETTINGS_SECTION,
  POOLS_SECTION,
  SLOTS_SECTION,
  GROUPS_SECTION,
  OBSTACLES_SECTION,
  PATHS_SECTION,
  FIELDS_SECTION,
  MOVERS_SECTION,
  TILES_SECTION,
  TAGS_SECTION,
  TRAITS_SECTION,
  BUDGET_SECTION,
  ROUTES_SECTION,
  CORRIDORS_SECTION,
  STANDINGS_SECTION, /* in format 2 alone */
  CROWD_SECTION,
  INTENTS_SECTION,
  VARIABLES_SECTION,
  AGENDA_SECTION,
  MARCHES_SECTION,
  MOTIONS_SECTION,
  SIDE_ROUTES_SECTION, /* the first of them: for each further Route of a mover, one of routes and one of
                          corridors */
  LINKS_SECTION = SIDE_ROUTES_SECTION + 2 * (ROUTES_EACH - 1),
  COSTS_SECTION,
  JAMS_SECTION,
  SECTIONS
} SectionId;

/* That of the corridors is the next. */
static inline SectionId routes_section(uint32_t n) {
  return n ? (SectionId)(SIDE_ROUTES_SECTION + 2 * (n - 1)) : ROUTES_SECTION;
}

typedef struct SectionHeader {
  uint32_t id, size_low, size_high;
} SectionHeader;

static inline SectionId section_of(steer_kind kind) {
  static const SectionId sections[STEER_KINDS] = {MOVERS_SECTION, GROUPS_SECTION, OBSTACLES_SECTION,
                                                  PATHS_SECTION,  FIELDS_SECTION, TILES_SECTION,
                                                  LINKS_SECTION};
  return sections[kind];
}

enum { NAME_SIZE = STEER_MAX_NAME_LENGTH + 1 };
_Static_assert(STEER_MAX_TAG_LENGTH + 1 == NAME_SIZE, "tags and variables are named alike");

/* Of one mover's value. */
static inline size_t saved_size(const Variable *variable) { return variable->is_vec ? 2 * WORD : WORD; }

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

static inline bool same_words(const char *saved, const void *words, size_t size) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  for (size_t i = 0; i < size; i++)
    if (saved[i] != ((const char *)words)[i ^ 3]) return false;
  return true;
#else
  return memcmp(saved, words, size) == 0;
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

#endif
