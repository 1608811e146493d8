#include "view/map/subject.h"

#include <string.h>

#include "base/text.h"
#include "view/best/candidates.h"

int find_levels(const Atlas *atlas, const char *dataset) {
  for (int column = 0; column < atlas->column_count; column++) {
    if (atlas->columns[column].level == 0 && strcmp(atlas->columns[column].dataset, dataset) == 0) {
      return column;
    }
  }
  return -1;
}

int find_observed_order(const Atlas *atlas, int errors) {
  const char *dataset = atlas->columns[errors].dataset;
  const char *last = strrchr(dataset, '_');
  char *name = format_string("%.*sobserved_order", last ? (int)(last + 1 - dataset) : 0, dataset);
  const int column = atlas_find(atlas, name);
  free(name);
  return column;
}

static bool is_rankable(const AtlasColumn *column) {
  return column->role == ROLE_FIELD && !column->words && column->level < 0;
}

static bool has_rankable_field(const Atlas *atlas) {
  for (int column = 0; column < atlas->column_count; column++) {
    if (is_rankable(&atlas->columns[column])) {
      return true;
    }
  }
  return false;
}

/* The objective if it is stated or a radius; otherwise a verdict says most. */
static int usual_field(const Subject *subject) {
  const Atlas *atlas = subject->atlas;
  const AtlasColumn *ranked = subject->has_objective ? objective_column(&subject->objective) : NULL;
  if (ranked && ranked->role == ROLE_FIELD && (subject->is_stated || ranked->ranking == RANK_DISK)) {
    return subject->objective.column;
  }
  for (int column = atlas->status_column; column < atlas->column_count; column++) {
    if (atlas->columns[column].words && strstr(atlas->columns[column].name, "verdict")) {
      return column;
    }
  }
  if (ranked && ranked->role == ROLE_FIELD) {
    return subject->objective.column;
  }
  return atlas->status_column + (atlas->status_column + 1 < atlas->column_count);
}

static bool open_objective(Subject *subject, const Wish *wish, Error *error) {
  Atlas *atlas = subject->atlas;
  if (!wish->field && !has_rankable_field(atlas)) {
    return true;
  }
  subject->has_objective = objective_open(&subject->objective, atlas, wish, error);
  if (!subject->has_objective) {
    return false;
  }
  subject->is_stated = wish->field || subject->objective.config->goal.name;
  if (!subject->is_stated && subject->field >= 0 && is_rankable(&atlas->columns[subject->field])) {
    subject->objective.column = subject->field;
    subject->objective.minimize = atlas->columns[subject->field].smaller_is_better;
  }
  return true;
}

bool subject_open(Subject *subject, Atlas *atlas, const char *field, const Wish *wish, Error *error) {
  *subject = (Subject){.atlas = atlas, .field = field ? find_levels(atlas, field) : -1};
  if (field && subject->field < 0) {
    subject->field = atlas_require(atlas, field, error);
    if (subject->field < 0) {
      return false;
    }
    if (subject->field < atlas->status_column) {
      return fail_input(error, "'%s' is a coordinate of %s, not a field", field, atlas->path);
    }
  }
  if (!open_objective(subject, wish, error)) {
    return false;
  }
  subject->field = field ? subject->field : usual_field(subject);
  return true;
}

void subject_close(Subject *subject) {
  objective_close(&subject->objective);
}

bool subject_marks(const Subject *subject, int column) {
  return subject->has_objective && (subject->is_stated || subject->objective.column == column);
}

bool subject_find_best(const Subject *subject, const Window *window, Best *best, Error *error) {
  const Atlas *atlas = subject->atlas;
  *best = (Best){0};
  if (!subject->has_objective) {
    return true;
  }
  Candidates candidates;
  if (!candidates_open(&candidates, &subject->objective, error)) {
    return false;
  }
  const uint64_t last = window_last(atlas, window);
  bool ok = true;
  for (uint64_t first = window_first(atlas, window); ok && first <= last; first += SCAN_CHUNK) {
    ok = candidates_read(&candidates, first, error);
    for (size_t k = 0; ok && k < candidates.chunk.count; k++) {
      const double score = candidates.scores[k];
      if ((best->is_found ? score > best->score : !isnan(score)) && window_holds(atlas, window, first + k)) {
        *best = (Best){true, first + k, candidates.chunk.columns[subject->objective.column].values[k], score};
      }
    }
  }
  candidates_close(&candidates);
  return ok;
}
