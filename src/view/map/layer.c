#include "view/map/layer.h"

static PointStatus as_status(double value) {
  return value >= 0 && value < STATUS_COUNT ? (PointStatus)value : STATUS_FAILED;
}

bool layer_read(Atlas *atlas, const Thinning *thinning, int field, const ScaleWish *wish, Layer *layer,
                Error *error) {
  *layer = (Layer){.field = &atlas->columns[field], .count = thinning->point_count};
  layer->values = thinning_read(atlas, thinning, field, error);
  double *statuses = layer->values ? thinning_read(atlas, thinning, atlas->status_column, error) : NULL;
  if (!statuses) {
    layer_free(layer);
    return false;
  }
  layer->looks = allocate(layer->count, sizeof *layer->looks);
  for (size_t i = 0; i < layer->count; i++) {
    const Look look = look_of(layer->field, layer->values[i], as_status(statuses[i]));
    layer->looks[i] = (uint8_t)look;
    layer->has_look[look] = true;
  }
  free(statuses);
  layer->scale = scale_fit(layer->field, layer->values, layer->count, wish);
  return true;
}

void layer_free(Layer *layer) {
  free(layer->values);
  free(layer->looks);
  scale_free(&layer->scale);
  *layer = (Layer){0};
}

Colour layer_colour(const Layer *layer, size_t point) {
  if (layer->looks[point] != LOOK_VALUE) {
    return LOOK_STYLES[layer->looks[point]].fill;
  }
  return scale_colour(&layer->scale, scale_fraction(&layer->scale, layer->values[point]));
}

bool layer_has_class(const Layer *layer, int tick) {
  for (size_t i = 0; i < layer->count; i++) {
    if (layer->looks[i] == LOOK_VALUE && layer->values[i] == layer->scale.ticks[tick].value) {
      return true;
    }
  }
  return false;
}

double layer_look_fraction(const Layer *layer, Look look) {
  return look == LOOK_INFINITE ? scale_fraction(&layer->scale, INFINITY) : -INFINITY;
}

double layer_merit(const Layer *layer, size_t point) {
  if (layer->looks[point] != LOOK_VALUE) {
    return -INFINITY;
  }
  const double key = rank_key(layer->field->ranking, layer->values[point]);
  return layer->field->smaller_is_better ? -key : key;
}
