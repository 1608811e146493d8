#include "view/best/tableau.h"

#include "base/number.h"

static void append_list(Text *text, const char *lead, const double *values, int count) {
  text_printf(text, "%s [", lead);
  for (int k = 0; k < count; k++) {
    text_printf(text, "%s%s", k > 0 ? ", " : "", number_exact(values[k]).text);
  }
  text_append(text, "]\n");
}

static int length_before_zeros(const double *row, int length) {
  while (length > 0 && row[length - 1] == 0) {
    length--;
  }
  return length;
}

static bool has_own_nodes(const Method *method) {
  Method summed = *method;
  method_set_nodes(&summed);
  bool differs = false;
  for (int i = 0; i < method->stages; i++) {
    differs = differs || summed.c[i] != method->c[i];
  }
  return differs;
}

char *tableau_yaml(const Method *method) {
  if (method->kind == METHOD_RRK) {
    return format_string("rrk:\n  alpha: %s\n  beta: %s\n", number_exact(method->alpha).text,
                         number_exact(method->beta).text);
  }
  const int s = method->stages;
  Text text = {0};
  text_append(&text, "tableau:\n  A:\n");
  for (int i = 0; i < s; i++) {
    append_list(&text, "    -", method->a + i * s, length_before_zeros(method->a + i * s, s));
  }
  append_list(&text, "  b:", method->b, s);
  if (has_own_nodes(method)) {
    append_list(&text, "  c:", method->c, s);
  }
  return text_release(&text);
}

void tableau_json(Json *json, const Method *method) {
  const size_t s = (size_t)method->stages;
  if (method->kind == METHOD_RRK) {
    json_open_object(json, "rrk");
    json_real(json, "alpha", method->alpha);
    json_real(json, "beta", method->beta);
  } else {
    json_open_object(json, "tableau");
    json_open_array(json, "A");
    for (size_t i = 0; i < s; i++) {
      json_reals(json, NULL, method->a + i * s, s);
    }
    json_close_array(json);
    json_reals(json, "b", method->b, s);
    json_reals(json, "c", method->c, s);
  }
  json_close_object(json);
}
