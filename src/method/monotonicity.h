/* Absolute monotonicity. */
#pragma once

#include "method/method.h"

/* Kraaijevanger's radius of the tableau without its unused stages: the SSP coefficient. Coefficients up to
 * the tolerance count as zero, and each inequality may fail by that share of its terms. */
double monotonicity_radius(const Method *method, double tolerance);
