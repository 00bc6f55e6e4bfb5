/* Every concept's vector code, at the width that the including file has set. */
#include "kernels.h"
#include "motion/vector/pushes.h"
#include "motion/vector/right_of_way.h"
#include "neighbors/vector/keys.h"
#include "neighbors/vector/range_filter.h"
#include "steering/vector/evaluate.h"

static const NeighborKernel neighbor_kernel = {find_keys_part, filter_runs, sort_slots};
static const SteeringKernel steering_kernel = {steer_part, measure_part};
static const MotionKernel motion_kernel = {integrate_part, list_touches_part, judge_part, find_pushes_part,
                                           apply_pushes_part};

#define KERNELS(name)                                                                                        \
  { name, &neighbor_kernel, &steering_kernel, &motion_kernel }
