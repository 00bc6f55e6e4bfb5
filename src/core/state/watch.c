#include "world.h"

#define BIT(behavior) ((uint64_t)1 << (behavior))

static KeptName *find_name(const Watch *watch, const char *text) {
  KeptName *names = watch->names.buffer.data;
  for (uint32_t i = 0; i < watch->names.count; i++)
    if (strcmp(names[i].text, text) == 0) return &names[i];
  return NULL;
}

/* NULL if there is no more room. */
static KeptName *keep_name(Watch *watch, const char *text) {
  KeptName *name = find_name(watch, text);
  if (name || watch->names.count == MAX_NAMES) return name;
  name = memset((KeptName *)watch->names.buffer.data + watch->names.count++, 0, sizeof *name);
  memcpy(name->text, text, strlen(text) + 1);
  return name;
}

static void unmute(Watch *watch) {
  watch->muted = 0;
  for (uint32_t i = 0; i < watch->names.count; i++) ((KeptName *)watch->names.buffer.data)[i].muted = false;
}

steer_status steer_world_watch(steer_world *world, steer_mover mover) {
  uint32_t slot;
  Watch *watch = &world->watch;
  if (mover.id == watch->mover.id) return STEER_OK;
  if (mover.id) {
    TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
    TRY(st_reserve(world, &watch->notes, MAX_NOTES * sizeof(steer_note)));
    TRY(st_reserve(world, &watch->names.buffer, MAX_NAMES * sizeof(KeptName)));
  }
  unmute(watch);
  *watch = (Watch){.mover = mover, .notes = watch->notes, .names = watch->names};
  return STEER_OK;
}

steer_status steer_world_mute(steer_world *world, uint64_t behaviors) {
  const uint64_t joining =
      BIT(STEER_CONSTANT) | BIT(STEER_SUM) | BIT(STEER_FIRST) | BIT(STEER_PRIORITIZE) | BIT(STEER_WHEN);
  if (behaviors & joining)
    return st_fail(world, STEER_INVALID, "constant, sum, first, prioritize and when cannot be muted");
  if (behaviors && !world->watch.mover.id) return st_fail(world, STEER_INVALID, "no mover is watched");
  unmute(&world->watch);
  world->watch.muted = behaviors;
  return STEER_OK;
}

steer_status steer_world_mute_program(steer_world *world, const char *name) {
  TRY(st_check_name(world, "a program", name));
  if (!world->watch.mover.id) return st_fail(world, STEER_INVALID, "no mover is watched");
  KeptName *kept = keep_name(&world->watch, name);
  if (!kept) return st_fail(world, STEER_INVALID, "a world shows at most %d names of programs", MAX_NAMES);
  kept->muted = true;
  world->watch.muted |= BIT(STEER_PROGRAM);
  return STEER_OK;
}

bool st_is_name_muted(const steer_world *world, const char *name) {
  const KeptName *kept = find_name(&world->watch, name);
  return kept && kept->muted;
}

const char *st_watch_name(steer_world *world, const char *name) {
  const KeptName *kept = keep_name(&world->watch, name);
  return kept ? kept->text : "program";
}

void st_watch_adopt(steer_world *world, uint32_t first, const char *name) {
  steer_note *notes = world->watch.notes.data;
  uint32_t count = world->watch.count;
  if (first >= count) return;
  world->watch.count = first;
  for (uint32_t i = first; i < count; i++) {
    notes[i].behavior = st_watch_name(world, name);
    if (notes[i].kind != STEER_NOTE_FORCE) st_watch_note(world, notes[i]);
  }
}

uint64_t st_muted_for(const steer_world *world, uint32_t slot) {
  uint32_t watched = pool_slot(&world->pools[STEER_MOVER], world->watch.mover.id);
  if (watched == NO_SLOT) return 0;
  uint32_t group = steering_at(world, watched)->group;
  return slot == watched || (group && steering_at(world, slot)->group == group) ? world->watch.muted : 0;
}

void st_watch_open(steer_world *world) {
  if (world->watch.closed) world->watch.count = 0;
  world->watch.closed = false;
}

void st_watch_close(steer_world *world) {
  st_watch_open(world);
  world->watch.force = steer_world_report(world).force;
  world->watch.closed = true;
}

void st_watch_note(steer_world *world, steer_note note) {
  Watch *watch = &world->watch;
  if (watch->count < MAX_NOTES) ((steer_note *)watch->notes.data)[watch->count++] = note;
}

steer_report steer_world_report(const steer_world *world) {
  const Watch *watch = &world->watch;
  uint32_t slot = pool_slot(&world->pools[STEER_MOVER], watch->mover.id);
  if (slot == NO_SLOT) return (steer_report){0};
  const Mover *mover = mover_at(world, slot);
  return (steer_report){watch->mover,
                        watch->closed ? watch->force : truncated(mover->force, mover->max_force),
                        watch->notes.data, watch->count};
}
