/* A JSON writer. Each call takes the key of its value: NULL at the top level and inside an array. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/text.h"

/* Starts zeroed. The output is one line, which is also safe inside an HTML script element. */
typedef struct {
  Text text;
  bool needs_comma;
} Json;

void json_open_object(Json *json, const char *key);
void json_close_object(Json *json);
void json_open_array(Json *json, const char *key);
void json_close_array(Json *json);

/* NULL is null. */
void json_string(Json *json, const char *key, const char *value);

/* Reads back to the same bits. Infinities are "inf" and "-inf", and NaN is null. */
void json_real(Json *json, const char *key, double value);
void json_reals(Json *json, const char *key, const double *values, size_t count);
void json_integer(Json *json, const char *key, int64_t value);
void json_boolean(Json *json, const char *key, bool value);

/* The word of a field: `true` and `false` are booleans, and any other is a string. */
void json_word(Json *json, const char *key, const char *word);

/* Writes the text and a newline to standard output, and releases it. */
void json_print(Json *json);
