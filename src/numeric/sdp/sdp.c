#include "numeric/sdp/sdp.h"

#include "base/memory.h"
#include "numeric/sdp/kernel.h"

void *sdp_reserve(SdpWorkspace *workspace, size_t size) {
  if (size > workspace->size) {
    free(workspace->block);
    workspace->block = allocate_aligned(size, 1);
    workspace->size = size;
  }
  return workspace->block;
}

void sdp_release(SdpWorkspace *workspace) {
  free(workspace->block);
  *workspace = (SdpWorkspace){0};
}

static SdpKernel *kernel_for(int order) {
  switch (order) {
  case 3:
    return LANES_CHOOSE(sdp_order3);
  case 4:
    return LANES_CHOOSE(sdp_order4);
  case 5:
    return LANES_CHOOSE(sdp_order5);
  case 6:
    return LANES_CHOOSE(sdp_order6);
  case 8:
    return LANES_CHOOSE(sdp_order8);
  default:
    return LANES_CHOOSE(sdp_any_order);
  }
}

void sdp_solve(SdpShape shape, SdpGoal goal, SdpProgram *programs, int count, SdpWorkspace *workspace) {
  kernel_for(shape.order)(shape, goal, programs, count, workspace);
}
