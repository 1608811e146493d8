/* Places in the box of a survey's parameters. */
#pragma once

#include <math.h>

#include "config/parameter.h"

/* Whether the parameter takes more than one value. */
static inline bool parameter_varies(const Parameter *parameter) {
  return parameter->points != 1 && (parameter->listed || parameter->from != parameter->to);
}

/* The inverse of parameter_between, kept within [0, 1]. */
static inline double parameter_fraction(const Parameter *parameter, double value) {
  const double from = parameter->from;
  const double to = parameter->to;
  const double fraction = parameter->is_log
                              ? (log(fabs(value)) - log(fabs(from))) / (log(fabs(to)) - log(fabs(from)))
                              : (value / 2 - from / 2) / (to / 2 - from / 2);
  return fmin(fmax(fraction, 0), 1);
}
