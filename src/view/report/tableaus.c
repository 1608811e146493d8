/* The method at each point. `stages` is 0 where there is none and -1 for a rational pair. The coefficients
 * are alpha and beta, or else b, c and the rows of A. */
#include "view/report/points.h"

#include "view/map/methods.h"
#include "view/report/track.h"

typedef struct {
  Track stages;
  Track coefficients[METHOD_COLUMNS];
  size_t used;
} Tracks;

static void add_method(void *context, size_t place, const Method *method) {
  Tracks *tracks = context;
  track_set(&tracks->stages, place, !method ? 0 : method->kind == METHOD_RRK ? -1 : method->stages, 0);
  if (!method) {
    return;
  }
  const size_t s = (size_t)method->stages;
  const bool is_pair = method->kind == METHOD_RRK;
  const struct {
    const double *values;
    size_t count;
  } parts[] = {{&method->alpha, is_pair},
               {&method->beta, is_pair},
               {method->b, is_pair ? 0 : s},
               {method->c, is_pair ? 0 : s},
               {method->a, is_pair ? 0 : s * s}};
  size_t next = 0;
  for (size_t part = 0; part < COUNT_OF(parts); part++) {
    for (size_t i = 0; i < parts[part].count; i++) {
      track_set(&tracks->coefficients[next++], place, parts[part].values[i], 0);
    }
  }
  tracks->used = larger(tracks->used, next);
}

bool methods_json(Json *json, Atlas *atlas, const Thinning *thinning, Error *error) {
  Tracks *tracks = allocate(1, sizeof *tracks);
  const bool ok = methods_visit(atlas, thinning, add_method, tracks, error);
  track_json(json, "stages", &tracks->stages);
  json_open_array(json, "coefficients");
  for (size_t i = 0; i < tracks->used; i++) {
    track_json(json, NULL, &tracks->coefficients[i]);
  }
  json_close_array(json);
  free(tracks);
  return ok;
}
