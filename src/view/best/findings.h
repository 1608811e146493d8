/* All that `best` finds in one atlas or several. A family is one method of one atlas. */
#pragma once

#include "view/best/refine.h"

typedef struct {
  Wish wish; /* the first atlas settles the field and the sense for all */
  size_t region_limit;
  bool refines;
  uint64_t budget; /* as refine takes it */
} Request;

typedef struct {
  const Objective *objective;
  const char *name; /* the method's, or else the atlas's */
  Best best;
  double *values; /* of the best point, by the atlas's columns */
  Refined refined;
} Family;

typedef struct {
  Objective *objectives; /* by atlas; each owns its atlas */
  size_t atlas_count;
  Family *families; /* by their best points, the best first */
  size_t family_count;
  Regions regions;      /* of the first family's atlas */
  const Family *finest; /* the one whose refined point is best, or NULL */
} Findings;

/* Borrows the request's strings. Free the findings whatever the outcome. */
bool findings_gather(const char *const *paths, size_t count, const Request *request, Findings *findings,
                     Error *error);
void findings_free(Findings *findings);
