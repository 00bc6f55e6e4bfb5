/* A libFuzzer target for the checker of programs, and for all that it lets through; .ci/fuzz builds and runs
 * it. */
#include "any_program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  steer_status status;
  if (try_any_mix(data, size, &status)) abort();
  return 0;
}
