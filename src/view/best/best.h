/* The best point of an atlas, in one pass and constant memory. Ties go to the lowest index. */
#pragma once

#include "view/best/objective.h"

/* Starts zeroed. */
typedef struct {
  bool is_found; /* false if there is no candidate; see candidates.h */
  uint64_t point;
  double value; /* of the objective's column */
  double score;
} Best;

/* The best point of each of the config's members: one for each method on the `method` axis, or else one. */
bool best_find_by_method(const Objective *objective, Best *bests, Error *error);

/* Whether `a` was found and is strictly better than `b`. */
static inline bool best_beats(const Best *a, const Best *b) {
  return a->is_found && (!b->is_found || a->score > b->score);
}
