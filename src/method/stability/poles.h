/* The poles of a stability function, and the zeros that its P and Q share. */
#pragma once

#include "method/stability/expand.h"

/* An edge of the region that passes within this relative distance of a shared zero may be rounding's work. */
#define SHARED_ZERO_REACH 1e-3

void find_singularities(const StabilityFunction *function, Singularities *singularities);
