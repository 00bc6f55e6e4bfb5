/* One whole kernel, at the width that the including file has set. */
#include "contacts.h"
#include "keys.h"
#include "sifting.h"
#include "steering.h"

#define KERNEL(name)                                                                                         \
  {                                                                                                          \
    name, steer_part, measure_part, integrate_part, list_touches_part, find_pushes_part, apply_pushes_part,  \
        find_keys_part, sift_runs, sort_slots                                                                \
  }
