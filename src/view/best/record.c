#include "view/best/record.h"

#include "view/describe.h"

enum { SHOWN_DIGITS = 8 };

bool record_read(Atlas *atlas, uint64_t point, double *values, Error *error) {
  for (int k = 0; k < atlas->column_count; k++) {
    if (!atlas_read(atlas, k, point, 1, &values[k], error)) {
      return false;
    }
  }
  return true;
}

/* The axis of a sample only counts its points. */
static bool is_coordinate(const Atlas *atlas, int column) {
  return atlas->columns[column + 1].role != ROLE_PARAMETER || atlas->columns[column].role != ROLE_AXIS;
}

void record_json(Json *json, const Atlas *atlas, const double *values) {
  json_open_object(json, "parameters");
  for (int k = 0; k < atlas->status_column; k++) {
    if (is_coordinate(atlas, k)) {
      atlas_json_value(json, &atlas->columns[k], values[k]);
    }
  }
  json_close_object(json);
  atlas_json_value(json, &atlas->columns[atlas->status_column], values[atlas->status_column]);
  json_open_object(json, "fields");
  for (int k = atlas->status_column + 1; k < atlas->column_count; k++) {
    atlas_json_value(json, &atlas->columns[k], values[k]);
  }
  json_close_object(json);
}

void record_append_value(Text *text, const AtlasColumn *column, double value) {
  char *spelled = describe_value(column, value, SHOWN_DIGITS);
  text_append(text, spelled);
  free(spelled);
}

void record_append_place(Text *text, const Atlas *atlas, const double *values, bool with_method) {
  const char *separator = "";
  for (int k = 0; k < atlas->status_column; k++) {
    if (is_coordinate(atlas, k) && (with_method || !atlas->columns[k].words)) {
      text_printf(text, "%s%s = ", separator, atlas->columns[k].name);
      record_append_value(text, &atlas->columns[k], values[k]);
      separator = ", ";
    }
  }
}
