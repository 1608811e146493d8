/* Reals of about 32 digits, each the unevaluated sum of two doubles (Dekker, "A floating-point technique for
 * extending the available precision"). Unlike long double, they have the same bits on every processor.
 * Magnitudes must stay below 1e300. */
#pragma once

#include <math.h>

/* `high` is the value rounded to a double. */
typedef struct {
  double high, low;
} Twofold;

static inline Twofold twofold(double value) {
  return (Twofold){value, 0};
}

/* a + b, exactly, given |a| >= |b|. */
static inline Twofold twofold_ordered_sum(double a, double b) {
  const double sum = a + b;
  return (Twofold){sum, b - (sum - a)};
}

/* a + b, exactly. */
static inline Twofold twofold_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return (Twofold){sum, (a - (sum - b_part)) + (b - b_part)};
}

/* The leading 26 bits. */
static inline double twofold_upper_half(double a) {
  const double spread = (0x1p27 + 1) * a;
  return spread - (spread - a);
}

/* a * b, exactly. */
static inline Twofold twofold_product(double a, double b) {
  const double a1 = twofold_upper_half(a);
  const double b1 = twofold_upper_half(b);
  const double a2 = a - a1;
  const double b2 = b - b1;
  const double product = a * b;
  return (Twofold){product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
}

static inline Twofold twofold_negate(Twofold x) {
  return (Twofold){-x.high, -x.low};
}

/* The error is about 1e-32 of the larger term. */
static inline Twofold twofold_add(Twofold x, Twofold y) {
  const Twofold sum = twofold_sum(x.high, y.high);
  return twofold_sum(sum.high, sum.low + (x.low + y.low));
}

static inline Twofold twofold_subtract(Twofold x, Twofold y) {
  return twofold_add(x, twofold_negate(y));
}

static inline Twofold twofold_scale(Twofold x, double factor) {
  const Twofold product = twofold_product(x.high, factor);
  return twofold_ordered_sum(product.high, product.low + x.low * factor);
}

static inline Twofold twofold_multiply(Twofold x, Twofold y) {
  const Twofold product = twofold_product(x.high, y.high);
  return twofold_ordered_sum(product.high, product.low + (x.high * y.low + x.low * y.high));
}

/* sum + x * y */
static inline Twofold twofold_add_product(Twofold sum, Twofold x, Twofold y) {
  return twofold_add(sum, twofold_multiply(x, y));
}

static inline Twofold twofold_divide(Twofold x, Twofold y) {
  const double quotient = x.high / y.high;
  const Twofold remainder = twofold_subtract(x, twofold_scale(y, quotient));
  return twofold_ordered_sum(quotient, remainder.high / y.high);
}

/* For x > 0. */
static inline Twofold twofold_sqrt(Twofold x) {
  const double root = sqrt(x.high);
  const Twofold remainder = twofold_subtract(x, twofold_product(root, root));
  return twofold_ordered_sum(root, remainder.high / (2 * root));
}
