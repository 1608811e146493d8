#include "base/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

static void append_quoted(Text *text, const char *string) {
  text_append(text, "\"");
  for (const char *next = string; *next; next++) {
    if (*next == '"' || *next == '\\') {
      text_printf(text, "\\%c", *next);
    } else if ((unsigned char)*next < ' ' || *next == '<') {
      text_printf(text, "\\u%04x", (unsigned)*next);
    } else {
      text_append_bytes(text, next, 1);
    }
  }
  text_append(text, "\"");
}

static void put(Json *json, const char *key, const char *value) {
  if (json->needs_comma) {
    text_append(&json->text, ", ");
  }
  if (key) {
    append_quoted(&json->text, key);
    text_append(&json->text, ": ");
  }
  text_append(&json->text, value);
  json->needs_comma = true;
}

void json_open_object(Json *json, const char *key) {
  put(json, key, "{");
  json->needs_comma = false;
}

void json_close_object(Json *json) {
  text_append(&json->text, "}");
  json->needs_comma = true;
}

void json_open_array(Json *json, const char *key) {
  put(json, key, "[");
  json->needs_comma = false;
}

void json_close_array(Json *json) {
  text_append(&json->text, "]");
  json->needs_comma = true;
}

void json_string(Json *json, const char *key, const char *value) {
  put(json, key, value ? "" : "null");
  if (value) {
    append_quoted(&json->text, value);
  }
}

void json_real(Json *json, const char *key, double value) {
  if (isnan(value)) {
    put(json, key, "null");
  } else if (isinf(value)) {
    json_string(json, key, number_exact(value).text);
  } else if (value == 0 && signbit(value)) {
    put(json, key, "-0.0"); /* readers take -0 for an integer, and lose its sign */
  } else {
    put(json, key, number_exact(value).text);
  }
}

void json_reals(Json *json, const char *key, const double *values, size_t count) {
  json_open_array(json, key);
  for (size_t i = 0; i < count; i++) {
    json_real(json, NULL, values[i]);
  }
  json_close_array(json);
}

void json_integer(Json *json, const char *key, int64_t value) {
  put(json, key, "");
  text_printf(&json->text, "%" PRId64, value);
}

void json_boolean(Json *json, const char *key, bool value) {
  put(json, key, value ? "true" : "false");
}

void json_print(Json *json) {
  char *text = text_release(&json->text);
  puts(text);
  free(text);
  json->needs_comma = false;
}

void json_word(Json *json, const char *key, const char *word) {
  if (strcmp(word, "true") == 0 || strcmp(word, "false") == 0) {
    put(json, key, word);
  } else {
    json_string(json, key, word);
  }
}
