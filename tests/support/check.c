#include "support/check.h"

#include <math.h>
#include <string.h>

bool is_close(double actual, double expected, double tolerance) {
  if (actual == expected || (isnan(actual) && isnan(expected))) {
    return true;
  }
  return isfinite(expected) && fabs(actual - expected) <= tolerance * fabs(expected);
}

bool has_same_bits(double a, double b) {
  uint64_t a_bits = 0;
  uint64_t b_bits = 0;
  memcpy(&a_bits, &a, sizeof a);
  memcpy(&b_bits, &b, sizeof b);
  return a_bits == b_bits;
}

void check_close(double actual, double expected, double tolerance, const char *what, const char *file,
                 int line) {
  if (!is_close(actual, expected, tolerance)) {
    print_error("%s is %.17g, not %.17g to %g\n", what, actual, expected, tolerance);
    _fail(file, line);
  }
}
