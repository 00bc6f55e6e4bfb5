/* The searches that are under way from tick to tick, and the edits that they must look out for. */
#include "router.h"

enum { COUNT_BITS = 7, POPULAR = 3 /* requests for one goal, after which they share a search */ };

/* The two oldest kinds become one, if need be, which is ignored only by those who ignore both. */
static void note_kind(EditKind *kinds, EditKind kind) {
  uint32_t place = 0;
  while (place + 1 < KINDS_OF_EDIT && kinds[place].revision && kinds[place].tags != kind.tags) place++;
  if (kinds[place].revision && kinds[place].tags != kind.tags) kinds[place - 1].tags &= kinds[place].tags;
  memmove(kinds + 1, kinds, place * sizeof kind);
  *kinds = kind;
}

/* Edits that come together and touch, such as the tiles of a building, take one place in the log. */
static void log_edit(steer_world *world, LoggedEdit edit) {
  SearchBudget *budget = &world->budget;
  LoggedEdit *last = &world->agenda.edits[(budget->revision - 1) % EDITS_LOGGED];
  if (budget->is_edit_open && budget->logged && last->tags == edit.tags && overlap(last->box, edit.box)) {
    last->box = joined(last->box, edit.box);
    return;
  }
  world->agenda.edits[budget->revision++ % EDITS_LOGGED] = edit;
  budget->logged += budget->logged < EDITS_LOGGED, budget->is_edit_open = true;
  note_kind(world->agenda.kinds, (EditKind){edit.tags, budget->revision});
}

void st_hear_of_edit(steer_world *world, Edit edit, bool is_history) {
  st_drop_sectors(world, edit);
  if (!is_history || !world->has_routes) return;
  st_void_receipts(world, edit);
  if (!(edit.tags & MOVING))
    log_edit(world, (LoggedEdit){
                        {clamp_vec(edit.box.low, STEER_MAX_VALUE), clamp_vec(edit.box.high, STEER_MAX_VALUE)},
                        (uint32_t)edit.tags});
}

static bool are_all_ignored(const steer_world *world, uint32_t revision, TagSet ignores) {
  const uint32_t now = world->budget.revision;
  for (const EditKind *kind = world->agenda.kinds; kind < world->agenda.kinds + KINDS_OF_EDIT; kind++)
    if (!(kind->tags & ignores) && now - kind->revision < now - revision) return false;
  return world->budget.logged; /* else it is from a snapshot that had no log */
}

/* Moves are not logged, so to one who heeds them there has always been an edit. */
bool st_edited_since(const steer_world *world, uint32_t revision, TagSet ignores,
                     bool (*matters)(const void *context, Box box), const void *context) {
  if (!(ignores & MOVING) && world->tree->moving_count) return true;
  if (world->budget.revision - revision > world->budget.logged)
    return !are_all_ignored(world, revision, ignores);
  for (; revision != world->budget.revision; revision++) {
    const LoggedEdit *edit = &world->agenda.edits[revision % EDITS_LOGGED];
    if (!(edit->tags & ignores) && matters(context, edit->box)) return true;
  }
  return false;
}

/* It follows the bytes that it is about. */
typedef struct JournalEntry {
  void *record;
  size_t size;
} JournalEntry;

steer_status st_remember(steer_world *world, void *record, size_t size) {
  Array *journal = &world->router->journal;
  TRY(extend(world, journal, 1, (uint32_t)(size + sizeof(JournalEntry))));
  char *end = (char *)journal->buffer.data + journal->count - sizeof(JournalEntry);
  memcpy(end - size, record, size);
  memcpy(end, &(JournalEntry){record, size}, sizeof(JournalEntry));
  return STEER_OK;
}

void st_undo_journal(steer_world *world) {
  for (Array *journal = &world->router->journal; journal->count;) {
    JournalEntry entry;
    memcpy(&entry, (char *)journal->buffer.data + journal->count - sizeof entry, sizeof entry);
    journal->count -= (uint32_t)(entry.size + sizeof entry);
    memcpy(entry.record, (char *)journal->buffer.data + journal->count, entry.size);
  }
}

static bool overlaps(const void *context, Box box) { return overlap(*(const Box *)context, box); }

/* A search that edits keep from getting any farther is given twice the time, so that it ends whatever they
 * do. */
void st_review_progress(const Navigator *nav, Progress *progress, uint64_t key) {
  const steer_world *world = nav->world;
  uint32_t own_key = (uint32_t)mixed_in(key, hash_of_view(nav), bits_of(st_least_cost(nav->walls)));
  uint32_t steps = progress->steps + progress->outward_steps;
  if (progress->key != own_key ||
      st_edited_since(world, progress->revision, nav->walls.ignores, overlaps, &progress->seen)) {
    const Progress old = *progress;
    *progress = (Progress){.key = own_key, .seen = NO_BOX};
    if (old.paused_in) {
      progress->record = steps > old.record ? steps : old.record;
      progress->setbacks = old.setbacks + (steps <= old.record && old.setbacks < MOST_SETBACKS);
    }
  }
  progress->revision = world->budget.revision;
}

uint32_t st_popular_place(const SearchBudget *budget, uint32_t goal) {
  for (uint32_t i = 0; i < SHARED_SEARCHES; i++)
    if ((budget->recent[i] ^ goal) <= COUNT_BITS)
      return (budget->recent[i] & COUNT_BITS) >= POPULAR ? i : NO_SLOT;
  return NO_SLOT;
}

void st_count_request(SearchBudget *budget, uint32_t goal, uint32_t asker) {
  uint32_t *recent = budget->recent, place = 0;
  for (uint32_t i = 0; i < SHARED_SEARCHES; i++) {
    if ((recent[i] ^ goal) <= COUNT_BITS) {
      recent[i] += (recent[i] & COUNT_BITS) < COUNT_BITS && budget->askers[i] != asker;
      budget->askers[i] = asker;
      return;
    }
    if ((recent[i] & COUNT_BITS) < (recent[place] & COUNT_BITS)) place = i;
  }
  /* With every place in use, all grow older. */
  for (uint32_t i = 0, least = recent[place] & COUNT_BITS; i < SHARED_SEARCHES; i++) recent[i] -= least;
  recent[place] = (goal & ~(uint32_t)COUNT_BITS) + 1, budget->askers[place] = asker;
}
