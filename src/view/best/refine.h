/* The optimum itself, off the grid but within the box and the objective's condition.
 *
 * Only parameters with a range move. The method stays, as does a parameter whose values are listed, or one
 * that has no candidate on either side, such as a number of stages. */
#pragma once

#include "view/best/regions.h"

/* Starts zeroed. Release with refined_free. */
typedef struct {
  double *values; /* by the atlas's columns; NULL if nothing was refined */
  double score;
  Method *method;
  bool is_held[MAX_PARAMETERS];    /* by parameter: it has several values in the atlas, but could not move */
  bool is_on_edge[MAX_PARAMETERS]; /* it moved, and ends at an end of its range */
  bool has_converged;              /* false if the evaluations ran out */
  uint64_t evaluations;
} Refined;

/* Refines each method from its best point and from those of its first regions. `bests` and `refined` go by
 * method, as for best_find_by_method. A method takes up to `budget` evaluations; 0 chooses by their cost. */
bool refine(const Objective *objective, const Best *bests, const Regions *regions, uint64_t budget,
            Refined *refined, Error *error);

void refined_free(Refined *refined);
