/* Splitting work between threads. No result may depend on where the splits fall. */
#ifndef STEER_JOBS_H
#define STEER_JOBS_H

#include "memory.h"

enum { MAX_PARTS = 128, MOST_LANES = 16 };

typedef struct Slots {
  const uint32_t *slots;
  uint32_t count;
} Slots;

typedef struct Part {
  uint32_t begin, end;
  int index;
} Part;

typedef void PartFn(void *context, Part part);

typedef struct Jobs {
  int threads;            /* counting the caller's */
  steer_run_jobs_fn *run; /* the host's job system, or NULL */
  void *user;
  Memory *memory;
  Buffer pool; /* threads of our own, once started */
} Jobs;

Jobs st_jobs(const steer_world_def *def, Memory *memory);
int st_threads_in_use(const Jobs *jobs);
/* How many parts `count` items are worth, if a part should have at least `grain`. */
int st_parts(const Jobs *jobs, uint32_t count, uint32_t grain);
void st_parallel(Jobs *jobs, PartFn *work, void *context, uint32_t count, int parts);
/* st_parallel does this when it first needs to, which takes memory. */
void st_jobs_start(Jobs *jobs);
void st_jobs_stop(Jobs *jobs);

#endif
