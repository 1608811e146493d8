/* One field over the points of a thinning, ready to be coloured. */
#pragma once

#include "view/map/look.h"
#include "view/map/scale.h"
#include "view/map/thinning.h"

/* Release with layer_free. */
typedef struct {
  const AtlasColumn *field;
  size_t count;
  double *values;
  uint8_t *looks; /* of Look */
  bool has_look[LOOK_COUNT];
  Scale scale;
} Layer;

bool layer_read(Atlas *atlas, const Thinning *thinning, int field, const ScaleWish *wish, Layer *layer,
                Error *error);
void layer_free(Layer *layer);

/* On the scale, or the fill of the point's look. */
Colour layer_colour(const Layer *layer, size_t point);

/* Whether a point has the value of this tick of a scale of classes. */
bool layer_has_class(const Layer *layer, int tick);

/* Where points with this look belong on the scale: within [0, 1] only for r = inf among other disks. */
double layer_look_fraction(const Layer *layer, Look look);

/* Rises toward the values that should lie on top where points overlap. */
double layer_merit(const Layer *layer, size_t point);
