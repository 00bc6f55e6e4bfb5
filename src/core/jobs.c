#include "threads.h"

#include "world.h"

enum { PARTS_PER_THREAD = 24, SPINS = 2000 };

typedef struct Split {
  PartFn *work;
  void *context;
  uint32_t count;
  int parts;
} Split;

typedef struct Crew {
  Lock lock;
  Signal work_waits, all_done;
  Split *split;
  Counter unclaimed, unfinished;
  int last;
  bool closing;
  int count;
  Thread threads[STEER_MAX_THREADS];
} Crew;

static uint32_t boundary(const Split *split, int index) {
  if (index == split->parts) return split->count;
  return (uint32_t)((uint64_t)split->count * (uint64_t)index / (uint64_t)split->parts) / MOST_LANES *
         MOST_LANES;
}

static void run_part(void *context, int index) {
  const Split *split = context;
  split->work(split->context, (Part){boundary(split, index), boundary(split, index + 1), index});
}

/* Called with the lock held. The caller works from the front and the helpers from the back, so that
 * from one phase to the next each tends to meet the movers that are already in its cache. */
static void drain(Crew *crew, int *next, int step) {
  while (crew->unclaimed) {
    Split *split = crew->split;
    int index = *next;
    *next += step;
    crew->unclaimed--;
    lock_give(&crew->lock);
    run_part(split, index);
    lock_take(&crew->lock);
    if (--crew->unfinished == 0) signal_all(&crew->all_done);
  }
}

/* Lets go of the lock for some tens of microseconds, or until the counter is as wanted. The phases of a tick
 * follow each other sooner than a sleeping thread wakes. */
static void linger(Crew *crew, const Counter *counter, bool until_zero) {
  lock_give(&crew->lock);
  for (int i = 0; i < SPINS && (*counter == 0) != until_zero; i++) spin_once();
  lock_take(&crew->lock);
}

static THREAD_FUNCTION(help, argument) {
  Crew *crew = argument;
  lock_take(&crew->lock);
  while (!crew->closing) {
    if (crew->unclaimed) {
      drain(crew, &crew->last, -1);
      linger(crew, &crew->unclaimed, false);
    } else {
      signal_wait(&crew->work_waits, &crew->lock);
    }
  }
  lock_give(&crew->lock);
  return 0;
}

/* Without memory or threads for a crew, the caller does all the work. */
static Crew *crew_of(steer_world *world) {
  if (world->jobs.crew.data) return world->jobs.crew.data;
  if (st_reserve(world, &world->jobs.crew, sizeof(Crew)) != STEER_OK) return NULL;
  Crew *crew = world->jobs.crew.data;
  memset(crew, 0, sizeof *crew);
  lock_init(&crew->lock);
  signal_init(&crew->work_waits);
  signal_init(&crew->all_done);
  while (crew->count < world->def.threads - 1 && thread_start(&crew->threads[crew->count], help, crew))
    crew->count++;
  return crew;
}

int st_parts(const steer_world *world, uint32_t count, uint32_t grain) {
  if (world->def.threads < 2 || count < 4 * grain) return 1;
  uint32_t parts = count / grain, most = (uint32_t)world->def.threads * PARTS_PER_THREAD;
  if (most > MAX_PARTS) most = MAX_PARTS;
  return (int)(parts < most ? parts : most);
}

void st_parallel(steer_world *world, PartFn *work, void *context, uint32_t count, int parts) {
  Split split = {work, context, count, parts};
  if (parts > 1 && world->def.run_jobs) {
    world->def.run_jobs(world->def.run_jobs_user, run_part, &split, parts);
    return;
  }
  Crew *crew = parts > 1 ? crew_of(world) : NULL;
  if (!crew) {
    for (int index = 0; index < parts; index++) run_part(&split, index);
    return;
  }
  int first = 0;
  lock_take(&crew->lock);
  crew->split = &split;
  crew->unclaimed = crew->unfinished = parts;
  crew->last = parts - 1;
  signal_all(&crew->work_waits);
  drain(crew, &first, 1);
  if (crew->unfinished) linger(crew, &crew->unfinished, true);
  while (crew->unfinished) signal_wait(&crew->all_done, &crew->lock);
  crew->split = NULL;
  lock_give(&crew->lock);
}

void st_jobs_stop(steer_world *world) {
  Crew *crew = world->jobs.crew.data;
  if (!crew) return;
  lock_take(&crew->lock);
  crew->closing = true;
  signal_all(&crew->work_waits);
  lock_give(&crew->lock);
  for (int i = 0; i < crew->count; i++) thread_join(crew->threads[i]);
  signal_free(&crew->work_waits);
  signal_free(&crew->all_done);
  lock_free(&crew->lock);
  st_release(world, &world->jobs.crew);
}
