#include "view/best/candidates.h"

#include "base/memory.h"

bool candidates_open(Candidates *candidates, const Objective *objective, Error *error) {
  *candidates = (Candidates){.objective = objective};
  candidates->scan = scan_open(objective->atlas, objective->where, error);
  if (!candidates->scan) {
    return false;
  }
  scan_want(candidates->scan, objective->atlas->status_column);
  scan_want(candidates->scan, objective->column);
  candidates->scores = allocate(SCAN_CHUNK, sizeof *candidates->scores);
  return true;
}

void candidates_close(Candidates *candidates) {
  scan_close(candidates->scan);
  free(candidates->scores);
}

bool candidates_read(Candidates *candidates, uint64_t first, Error *error) {
  const Objective *objective = candidates->objective;
  Chunk *chunk = &candidates->chunk;
  if (!scan_read(candidates->scan, first, objective->atlas->point_count, chunk, error)) {
    return false;
  }
  const double *status = chunk->columns[objective->atlas->status_column].values;
  const double *values = chunk->columns[objective->column].values;
  for (size_t k = 0; k < chunk->count; k++) {
    const bool is_selected = status_is_computed(status[k]) && expr_holds(column_at(chunk->condition, k));
    candidates->scores[k] = is_selected ? objective_score(objective, values[k]) : NAN;
  }
  return true;
}
