/* Complex numbers whose every rounding is stated here. Those of <complex.h> divide as the compiler's run-time
 * library sees fit, which differs between machines. Magnitudes must stay between 1e-150 and 1e150. */
#pragma once

#include <math.h>

typedef struct {
  double re, im;
} Complex;

static inline Complex complex_add(Complex a, Complex b) {
  return (Complex){a.re + b.re, a.im + b.im};
}

static inline Complex complex_subtract(Complex a, Complex b) {
  return (Complex){a.re - b.re, a.im - b.im};
}

static inline Complex complex_scale(Complex a, double factor) {
  return (Complex){a.re * factor, a.im * factor};
}

static inline Complex complex_multiply(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* The real part of a times the conjugate of b. */
static inline double complex_dot(Complex a, Complex b) {
  return a.re * b.re + a.im * b.im;
}

static inline double complex_abs(Complex a) {
  return sqrt(complex_dot(a, a));
}

/* Between |a| and sqrt(2) |a|, and cheaper. */
static inline double complex_size(Complex a) {
  return fabs(a.re) + fabs(a.im);
}

static inline Complex complex_divide(Complex a, Complex b) {
  return complex_scale(complex_multiply(a, (Complex){b.re, -b.im}), 1 / complex_dot(b, b));
}
