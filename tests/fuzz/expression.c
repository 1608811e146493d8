/* Any text is refused with a place inside it, or gives the same bits in a batch as at single points.
 *
 * Instruments: src/expr */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "expr/expr.h"

enum { POINTS = 11 };

static const char *const METHODS[] = {"rk4", "gauss(2)"};
static const char *const YES_OR_NO[] = {"false", "true"};
static const ExprVariable VARIABLES[] = {
    {"u", 0, false, NULL, 0},         {"v", 1, false, NULL, 0},           {"α", 2, false, NULL, 0},
    {"method", 3, false, METHODS, 2}, {"stable", 3, false, YES_OR_NO, 2},
};

static const double U[POINTS] = {0, -0.0, 1, -1, 0.3, 2, 1e300, 1e-310, INFINITY, NAN, -7};
static const double V[POINTS] = {0, 2, NAN, -1, 0.7, -INFINITY, 1e300, 3, INFINITY, -NAN, 0.5};
static const double ALPHA = 3;
static const double WORDS[POINTS] = {0, 1, NAN, 1, 0};
static const Column SLOTS[] = {{U, 1}, {V, 1}, {&ALPHA, 0}, {WORDS, 1}};

static uint64_t bits_of(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static void check_values(const Expr *expr) {
  double buffer[POINTS];
  const Column values = expr_evaluate(expr, SLOTS, POINTS, buffer);
  for (size_t point = 0; point < POINTS; point++) {
    if (bits_of(column_at(values, point)) != bits_of(expr_evaluate_at(expr, SLOTS, point, NULL))) {
      abort();
    }
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *text = memcpy(allocate(size + 1, 1), data, size);
  ExprError error;
  Expr *expr = expr_compile(text, VARIABLES, COUNT_OF(VARIABLES), &error);
  if (expr) {
    check_values(expr);
  } else if (error.offset + error.unknown_length > strlen(text) || !error.message[0]) {
    abort();
  }
  if (expr_split(text) > strlen(text)) {
    abort();
  }
  expr_free(expr);
  free(text);
  return 0;
}
