/* Trials of the three bounds, each named by its field. */
#pragma once

#include "support/trial.h"

enum { BOUND_COUNT = 3 };

/* In the order of BoundKind. */
extern const char *const BOUND_FIELDS[BOUND_COUNT];

typedef struct {
  double lower, upper;
} Ends;

/* Runs the analysis that has this bound. */
Trial *bracket_trial(const char *bound, const Method *methods, size_t count, double hm, double disk);

Ends bracket_ends(const Trial *trial, const char *bound, size_t point);

/* In order, and either closed to 1e-6 or infinite with a lower end above 1e6. */
bool bracket_is_settled(Ends ends);
