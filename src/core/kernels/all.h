/* Every concept's vector code, at the width that the including file has set. */
#include "kernels.h"
#include "motion/vector/integrate.h"
#include "motion/vector/listing.h"
#include "motion/vector/negotiate.h"
#include "motion/vector/solver.h"
#include "neighbors/vector/keys.h"
#include "neighbors/vector/range_filter.h"
#include "neighbors/vector/reaches.h"
#include "probe.h"
#include "steering/vector/evaluate.h"

static const NeighborKernel neighbor_kernel = {find_keys_part, filter_runs, sort_slots, take_bucket};
static const SteeringKernel steering_kernel = {steer_part, measure_part};
static const MotionKernel motion_kernel = {
    integrate_part, survey_part, list_touches_part,   negotiate_part,
    solve,          LANES,       sizeof(SolverBlock), sizeof(Constraint)};

#define KERNELS(name)                                                                                        \
  { name, &neighbor_kernel, &steering_kernel, &motion_kernel, computes_as_written }
