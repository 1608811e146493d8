#include "config/parameter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

static const double EXACT_INTEGERS = 0x1p53;
static const double LARGEST_DENOMINATOR = 1e12;

/* The values of a geometric axis are rounded to this many digits if that moves them by rounding error only.
 */
enum { ROUND_DIGITS = 6 };
static const double ROUNDING_ERROR = 1e-13;

/* The least q, among the convergents of its continued fraction, with which some p/q rounds to x; or 0. */
static double denominator_of(double x) {
  double before = 0;
  double q = 1;
  double rest = fabs(x) - floor(fabs(x));
  while (q <= LARGEST_DENOMINATOR) {
    if (round(x * q) / q == x) {
      return q;
    }
    const double term = floor(1 / rest);
    const double next = term * q + before;
    rest = 1 / rest - term;
    before = q;
    q = next;
  }
  return 0;
}

static double least_common_multiple(double a, double b) {
  double divisor = a;
  for (double rest = b; rest != 0;) {
    const double next = fmod(divisor, rest);
    divisor = rest;
    rest = next;
  }
  return a / divisor * b;
}

void parameter_prepare(Parameter *parameter) {
  parameter->denominator = 0;
  const double from_q = denominator_of(parameter->from);
  const double to_q = denominator_of(parameter->to);
  if (parameter->listed || parameter->is_log || parameter->points < 2 || from_q == 0 || to_q == 0) {
    return;
  }
  const double q = least_common_multiple(from_q, to_q);
  const double intervals = (double)(parameter->points - 1);
  const double first = round(parameter->from * from_q) * (q / from_q);
  const double last = round(parameter->to * to_q) * (q / to_q);
  if (fmax(fabs(first) + fabs(last), q) * intervals < EXACT_INTEGERS) {
    parameter->start = first * intervals;
    parameter->step = last - first;
    parameter->denominator = q * intervals;
  }
}

/* So that 0.01 lies on the axis from 0.001 to 10. */
static double tidied(double value) {
  const double scaled = value / pow(10, floor(log10(fabs(value))) + 1 - ROUND_DIGITS);
  if (!(fabs(scaled - round(scaled)) <= ROUNDING_ERROR * fabs(scaled))) {
    return value;
  }
  return strtod(number_rounded(value, ROUND_DIGITS).text, NULL);
}

/* `part` of `whole` along the range. Powers of two come out exactly on a geometric one. */
static double along(const Parameter *parameter, double part, double whole) {
  const double from = parameter->from;
  const double to = parameter->to;
  if (part == 0 || part == whole) {
    return part == 0 ? from : to;
  }
  if (!parameter->is_log) {
    return from + (to - from) * (part / whole);
  }
  return copysign(exp2((log2(fabs(from)) * (whole - part) + log2(fabs(to)) * part) / whole), from);
}

void parameter_values(const Parameter *parameter, uint64_t first, size_t count, double *values) {
  if (parameter->listed) {
    memcpy(values, parameter->listed + first, count * sizeof(double));
    return;
  }
  if (parameter->denominator != 0) {
    const double step = parameter->step;
    const double denominator = parameter->denominator;
    const double start = parameter->start + (double)first * step;
    for (int64_t i = 0; i < (int64_t)count; i++) {
      values[i] = (start + (double)i * step) / denominator;
    }
    return;
  }
  const uint64_t last = parameter->points - 1;
  for (uint64_t i = first; i < first + count; i++) {
    const double value = along(parameter, (double)i, (double)last);
    values[i - first] = parameter->is_log && i > 0 && i < last ? tidied(value) : value;
  }
}

double parameter_between(const Parameter *parameter, double fraction) {
  const double value = along(parameter, fraction, 1);
  return fmin(fmax(value, fmin(parameter->from, parameter->to)), fmax(parameter->from, parameter->to));
}
