#define REAL_IS_QUAD
#define SDP_KERNEL solve_in_quad
#include "numeric/sdp/kernel.h"

static SdpKernel solve_in_quad;

#include "numeric/sdp/method.h"

void sdp_solve_precisely(SdpShape shape, SdpGoal goal, SdpProgram *program, SdpWorkspace *workspace) {
  solve_in_quad(shape, goal, program, 1, workspace);
}
