#include "support/methods.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "method/catalogue.h"
#include "support/check.h"

/* Reads a decimal or a ratio, after the bracket or comma at `*text`. */
static double read_argument(const char **text) {
  char *end = NULL;
  double value = strtod(*text + 1, &end);
  if (*end == '/') {
    value /= strtod(end + 1, &end);
  }
  *text = end;
  return value;
}

Method method_named(const char *text) {
  char name[64];
  const char *next = text + strcspn(text, "(");
  snprintf(name, sizeof name, "%.*s", (int)(next - text), text);
  double arguments[MAX_CATALOGUE_ARGUMENTS] = {0};
  int count = 0;
  while (count < MAX_CATALOGUE_ARGUMENTS && (*next == '(' || *next == ',')) {
    arguments[count++] = read_argument(&next);
  }
  const CatalogueEntry *entry = catalogue_find(name);
  Method method = {0};
  Error error = {0};
  if (!entry || entry->argument_count != count || !catalogue_build(entry, arguments, &method, &error)) {
    fail_msg("there is no method %s. %s", text, error.message);
  }
  return method;
}

Method method_rounded(const char *text, int digits) {
  Method method = method_named(text);
  for (int k = 0; k < method.stages * method.stages; k++) {
    method.a[k] = strtod(number_rounded(method.a[k], digits).text, NULL);
  }
  for (int i = 0; i < method.stages; i++) {
    method.b[i] = strtod(number_rounded(method.b[i], digits).text, NULL);
  }
  method_set_nodes(&method);
  return method;
}

Method method_of(int stages, const double *a, const double *b) {
  Method method = {.kind = METHOD_TABLEAU, .stages = stages};
  memcpy(method.a, a, (size_t)(stages * stages) * sizeof(double));
  memcpy(method.b, b, (size_t)stages * sizeof(double));
  method_set_nodes(&method);
  return method;
}

Method method_random(Random *random, int stages, Shape shape, double low) {
  Method method = {.kind = METHOD_TABLEAU, .stages = stages};
  double sum = 0;
  for (int i = 0; i < stages; i++) {
    for (int j = 0; j < (shape == SHAPE_FULL ? stages : i); j++) {
      method.a[i * stages + j] = random_uniform(random, low, 1) * 2 / stages;
    }
    method.a[i * stages + i] = shape == SHAPE_EXPLICIT ? 0 : random_uniform(random, 0.1, 1);
    method.b[i] = random_uniform(random, 0.1, 1);
    sum += method.b[i];
  }
  for (int i = 0; i < stages; i++) {
    method.b[i] /= sum;
  }
  method_set_nodes(&method);
  return method;
}

Method method_shuffled(Random *random, const Method *method) {
  const int s = method->stages;
  int order[MAX_STAGES] = {0};
  for (int i = 0; i < s; i++) {
    const size_t other = random_bits(random) % (size_t)(i + 1);
    order[i] = order[other];
    order[other] = i;
  }
  Method shuffled = *method;
  for (int i = 0; i < s; i++) {
    shuffled.b[i] = method->b[order[i]];
    shuffled.c[i] = method->c[order[i]];
    for (int j = 0; j < s; j++) {
      shuffled.a[i * s + j] = method->a[order[i] * s + order[j]];
    }
  }
  return shuffled;
}
