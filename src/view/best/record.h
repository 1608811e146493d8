/* One point's values, by the atlas's columns. */
#pragma once

#include "atlas/atlas.h"
#include "base/json.h"
#include "base/text.h"

bool record_read(Atlas *atlas, uint64_t point, double *values, Error *error);

/* Adds `parameters`, `status` and `fields` to an open object. */
void record_json(Json *json, const Atlas *atlas, const double *values);

/* A word, or a number rounded for people. */
void record_append_value(Text *text, const AtlasColumn *column, double value);

/* "c2 = 0.56, c3 = 0.44": the parameters, after the method if `with_method`. */
void record_append_place(Text *text, const Atlas *atlas, const double *values, bool with_method);
