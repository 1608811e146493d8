/* The connected regions of the candidates whose score is near the best.
 *
 * On a grid, points connect as the cells of lattice.h do. Samples connect through a grid of cells that hold
 * a few samples each. Different methods never connect. Memory is a bit a point, and a bounded rest. */
#pragma once

#include "view/best/best.h"

typedef struct {
  double low, high;
  bool touches_low, touches_high; /* the box's ends; never for a parameter that has one value */
} Bounds;

typedef struct {
  uint64_t points;
  Best best;
  Bounds bounds[MAX_PARAMETERS]; /* by the config's parameters */
  bool touches_edge;             /* so that better points may lie outside the box */
} Region;

/* Release with free(items). */
typedef struct {
  Region *items; /* the best ones, best first */
  size_t count;
  uint64_t total;  /* of the regions, listed or not */
  uint64_t points; /* in them all */
} Regions;

/* Lists up to `limit` regions. `best` is the best of all points. Holds nothing on failure. */
bool regions_find(const Objective *objective, const Best *best, size_t limit, Regions *regions, Error *error);
