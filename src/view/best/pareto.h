/* The front of two objectives: the candidates that no other beats in one and matches in the other. */
#pragma once

#include "view/best/objective.h"

/* Two objectives on one atlas. */
typedef struct {
  Objective first, second;
} Tradeoff;

/* Gets a point of the front, and the index of its atlas. False ends the search. */
typedef bool FrontVisitor(void *context, size_t atlas, uint64_t point, Error *error);

/* Hands over the joint front of several atlases, from the best of the first objective to that of the second.
 * Of points that tie in both, only the earliest is on it. Each pass finds up to `room` points. */
bool pareto_find(const Tradeoff *tradeoffs, size_t count, size_t room, FrontVisitor *visit, void *context,
                 Error *error);
