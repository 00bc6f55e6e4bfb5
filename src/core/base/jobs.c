#include "threads.h"

#include "jobs.h"

#include <string.h>

enum { PARTS_PER_THREAD = 24, SPINS = 2000 };

typedef struct Split {
  PartFn *work;
  void *context;
  uint32_t count;
  int parts;
} Split;

typedef struct ThreadPool {
  Process owner;
  Lock lock;
  Signal work_waits, all_done;
  Split *split;
  Counter unclaimed, unfinished;
  int last;
  bool closing;
  int count;
  Thread threads[STEER_MAX_THREADS];
} ThreadPool;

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
static void drain(ThreadPool *pool, int *next, int step) {
  while (pool->unclaimed) {
    Split *split = pool->split;
    int index = *next;
    *next += step;
    pool->unclaimed--;
    lock_give(&pool->lock);
    run_part(split, index);
    lock_take(&pool->lock);
    if (--pool->unfinished == 0) signal_all(&pool->all_done);
  }
}

/* Lets go of the lock for some tens of microseconds, or until the counter is as wanted. The phases of a tick
 * follow each other sooner than a sleeping thread wakes. */
static void linger(ThreadPool *pool, const Counter *counter, bool until_zero) {
  lock_give(&pool->lock);
  for (int i = 0; i < SPINS && (*counter == 0) != until_zero; i++) spin_once();
  lock_take(&pool->lock);
}

static THREAD_FUNCTION(help, argument) {
  ThreadPool *pool = argument;
  lock_take(&pool->lock);
  while (!pool->closing) {
    if (pool->unclaimed) {
      drain(pool, &pool->last, -1);
      linger(pool, &pool->unclaimed, false);
    } else {
      signal_wait(&pool->work_waits, &pool->lock);
    }
  }
  lock_give(&pool->lock);
  return 0;
}

/* A fork copies the pool but not its threads, and its lock and signals may be in any state. */
static ThreadPool *running_pool(const Jobs *jobs) {
  ThreadPool *pool = jobs->pool.data;
  return pool && pool->owner == this_process() ? pool : NULL;
}

/* Without memory or threads for a pool, the caller does all the work. */
static ThreadPool *pool_of(Jobs *jobs) {
  ThreadPool *pool = running_pool(jobs);
  if (pool) return pool;
  if (!jobs->pool.data && !st_grow(jobs->memory, &jobs->pool, sizeof(ThreadPool))) return NULL;
  pool = jobs->pool.data;
  memset(pool, 0, sizeof *pool);
  pool->owner = this_process();
  lock_init(&pool->lock);
  signal_init(&pool->work_waits);
  signal_init(&pool->all_done);
  while (pool->count < jobs->threads - 1 && thread_start(&pool->threads[pool->count], help, pool))
    pool->count++;
  return pool;
}

Jobs st_jobs(const steer_world_def *def, Memory *memory) {
  return (Jobs){CAN_START_THREADS || def->run_jobs ? def->threads : 1, def->run_jobs, def->run_jobs_user,
                .memory = memory};
}

int st_threads_in_use(const Jobs *jobs) {
  const ThreadPool *pool = running_pool(jobs);
  return pool ? pool->count + 1 : jobs->threads;
}

void st_jobs_start(Jobs *jobs) {
  if (!jobs->run) pool_of(jobs);
}

int st_parts(const Jobs *jobs, uint32_t count, uint32_t grain) {
  if (jobs->threads < 2 || count < 4 * grain) return 1;
  uint32_t parts = count / grain, most = (uint32_t)jobs->threads * PARTS_PER_THREAD;
  if (most > MAX_PARTS) most = MAX_PARTS;
  return (int)(parts < most ? parts : most);
}

void st_parallel(Jobs *jobs, PartFn *work, void *context, uint32_t count, int parts) {
  Split split = {work, context, count, parts};
  if (parts > 1 && jobs->run) {
    jobs->run(jobs->user, run_part, &split, parts);
    return;
  }
  ThreadPool *pool = parts > 1 ? pool_of(jobs) : NULL;
  if (!pool) {
    for (int index = 0; index < parts; index++) run_part(&split, index);
    return;
  }
  int first = 0;
  lock_take(&pool->lock);
  pool->split = &split;
  pool->unclaimed = pool->unfinished = parts;
  pool->last = parts - 1;
  signal_all(&pool->work_waits);
  drain(pool, &first, 1);
  if (pool->unfinished) linger(pool, &pool->unfinished, true);
  while (pool->unfinished) signal_wait(&pool->all_done, &pool->lock);
  pool->split = NULL;
  lock_give(&pool->lock);
}

static void close_pool(ThreadPool *pool) {
  lock_take(&pool->lock);
  pool->closing = true;
  signal_all(&pool->work_waits);
  lock_give(&pool->lock);
  for (int i = 0; i < pool->count; i++) thread_join(pool->threads[i]);
  signal_free(&pool->work_waits);
  signal_free(&pool->all_done);
  lock_free(&pool->lock);
}

void st_jobs_stop(Jobs *jobs) {
  ThreadPool *pool = running_pool(jobs);
  if (pool) close_pool(pool);
  st_free(jobs->memory, &jobs->pool);
}
