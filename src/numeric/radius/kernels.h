/* The parts behind radius.h. */
#pragma once

#include "numeric/isa.h"
#include "numeric/radius/radius.h"

typedef void RadiusScreenKernel(const RadiusBatch *batch, const uint32_t *points, size_t count,
                                RadiusScreen *screen);
LANES_DECLARE(RadiusScreenKernel, radius_screen);

/* As radius_solve, but it judges rounding by the norm of M alone, and so doubts more. */
typedef bool RadiusSolveKernel(const RadiusBatch *batch, const uint32_t *points, size_t count);
LANES_DECLARE(RadiusSolveKernel, radius_solve);

/* The smallest eigenvalue at one point, with rounding judged entry by entry. NaN if it is in doubt. */
double radius_graded_eigenvalue(const RadiusBatch *batch, size_t point);
