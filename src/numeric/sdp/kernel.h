/* The builds of method.h. */
#pragma once

#include "numeric/isa.h"
#include "numeric/sdp/sdp.h"

typedef void SdpKernel(SdpShape shape, SdpGoal goal, SdpProgram *programs, int count,
                       SdpWorkspace *workspace);

LANES_DECLARE(SdpKernel, sdp_any_order);

/* The orders of the bounds of two to four stages have builds of their own. */
LANES_DECLARE(SdpKernel, sdp_order3);
LANES_DECLARE(SdpKernel, sdp_order4);
LANES_DECLARE(SdpKernel, sdp_order5);
LANES_DECLARE(SdpKernel, sdp_order6);
LANES_DECLARE(SdpKernel, sdp_order8);

/* At least `size` bytes, aligned for the widest vector. */
void *sdp_reserve(SdpWorkspace *workspace, size_t size);
