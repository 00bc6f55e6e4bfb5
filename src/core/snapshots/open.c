/* A snapshot's header, checksum and sections. */
#include "reader.h"

static steer_status refuse_as_newer(steer_world *world) {
  return st_fail(world, STEER_BAD_SNAPSHOT,
                 "the snapshot is from a newer Steer: it holds what this one does not know");
}

static steer_status find_sections(steer_world *world, Reader body, Layout *layout) {
  for (uint32_t least = 0; !at_end(&body);) {
    SectionHeader header;
    if (!take(&body, &header, sizeof header) || header.id < least)
      return st_snapshot_refuse(world, "sections");
    if (header.id >= SECTIONS) return refuse_as_newer(world);
    const char *begin = skip(&body, joined_words(header.size_low, header.size_high));
    if (!begin) return st_snapshot_refuse(world, "sections");
    layout->sections[header.id] = (Reader){begin, body.next};
    least = header.id + 1;
  }
  Reader *widths = &layout->sections[WIDTHS_SECTION];
  for (int id = 0; id < SCHEMAS && take(widths, &layout->widths[id], WORD); id++)
    if (layout->widths[id] > st_schemas[id].width) return refuse_as_newer(world);
  return at_end(widths) ? STEER_OK : refuse_as_newer(world);
}

steer_status st_snapshot_refuse(steer_world *world, const char *part) {
  return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is damaged: its %s are not valid", part);
}

steer_status st_snapshot_open(steer_world *world, const char *bytes, size_t size, Layout *layout) {
  Header header;
  uint32_t checksum[2];
  if (!size || memcmp(bytes, MAGIC, size < MAGIC_SIZE ? size : MAGIC_SIZE) != 0)
    return st_fail(world, STEER_BAD_SNAPSHOT, "this is not a snapshot");
  if (size < MAGIC_SIZE + sizeof header + CHECKSUM_SIZE)
    return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is cut short");
  Reader reader = {bytes + MAGIC_SIZE, bytes + size - CHECKSUM_SIZE};
  take(&reader, &header, sizeof header);
  if (header.version > FORMAT_VERSION)
    return st_fail(world, STEER_BAD_SNAPSHOT,
                   "the snapshot has version %u, from a newer Steer; this one reads up to %d",
                   (unsigned)header.version, FORMAT_VERSION);
  uint64_t stated = joined_words(header.size_low, header.size_high);
  if (stated != size)
    return st_fail(world, STEER_BAD_SNAPSHOT,
                   "the snapshot is %s: it has %.0f bytes, not %.0f (files need binary mode)",
                   size < stated ? "cut short" : "damaged", (double)size, (double)stated);
  copy_words(checksum, reader.end, CHECKSUM_SIZE);
  if (st_digest_of(bytes, size - CHECKSUM_SIZE) != joined_words(checksum[0], checksum[1]))
    return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is damaged: its checksum is wrong");
  *layout = (Layout){.version = header.version};
  for (int id = 0; id < SECTIONS; id++) layout->sections[id] = (Reader){bytes, bytes};
  if (header.version > 1) return find_sections(world, reader, layout);
  return header.version && st_lay_out_version_1(reader, layout) ? STEER_OK
                                                                : st_snapshot_refuse(world, "sections");
}
