/* One whole kernel, at the width that the including file has set. */
#include "integrate.h"
#include "steering.h"

#define KERNEL(name)                                                                                         \
  { name, steer_part, measure_part, integrate_part }
