#include "view/best/best.h"

#include "base/memory.h"
#include "view/best/candidates.h"

static void offer_chunk(const Candidates *candidates, uint64_t group_size, Best *bests) {
  const Chunk *chunk = &candidates->chunk;
  const double *values = chunk->columns[candidates->objective->column].values;
  for (size_t k = 0; k < chunk->count;) {
    const uint64_t group = (chunk->first + k) / group_size;
    const size_t end = smaller(chunk->count, (group + 1) * group_size - chunk->first);
    Best *best = &bests[group];
    for (; k < end; k++) {
      const double score = candidates->scores[k];
      if (best->is_found ? score > best->score : !isnan(score)) {
        *best = (Best){true, chunk->first + k, values[k], score};
      }
    }
  }
}

/* Parts the points into equal groups, and finds the best of each. */
bool best_find_by_method(const Objective *objective, Best *bests, Error *error) {
  const int groups = objective->config->member_count;
  const uint64_t point_count = objective->atlas->point_count;
  for (int group = 0; group < groups; group++) {
    bests[group] = (Best){0};
  }
  Candidates candidates;
  if (!candidates_open(&candidates, objective, error)) {
    return false;
  }
  bool ok = true;
  for (uint64_t first = 0; ok && first < point_count; first += SCAN_CHUNK) {
    ok = candidates_read(&candidates, first, error);
    if (ok) {
      offer_chunk(&candidates, point_count / (uint64_t)groups, bests);
    }
  }
  candidates_close(&candidates);
  return ok;
}
