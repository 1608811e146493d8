#include "base/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/memory.h"

NumberText number_rounded(double value, int digits) {
  NumberText number;
  if (isnan(value)) {
    snprintf(number.text, sizeof number.text, "nan");
  } else {
    snprintf(number.text, sizeof number.text, "%.*g", digits < DBL_DECIMAL_DIG ? digits : DBL_DECIMAL_DIG,
             value);
  }
  return number;
}

NumberText number_exact(double value) {
  for (int digits = DBL_DIG; digits < DBL_DECIMAL_DIG; digits++) {
    const NumberText number = number_rounded(value, digits);
    if (strtod(number.text, NULL) == value) {
      return number;
    }
  }
  return number_rounded(value, DBL_DECIMAL_DIG);
}

NumberText number_count(uint64_t count) {
  char digits[24];
  const int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
  NumberText number = {""};
  char *next = number.text;
  for (int i = 0; i < length; i++) {
    if (i > 0 && (length - i) % 3 == 0) {
      *next++ = ',';
    }
    *next++ = digits[i];
  }
  return number;
}

NumberText number_bytes(double bytes) {
  static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
  size_t unit = 0;
  while (bytes >= 999.5 && unit + 1 < COUNT_OF(units)) {
    bytes /= 1000;
    unit++;
  }
  NumberText number;
  snprintf(number.text, sizeof number.text, "%.3g %s", bytes, units[unit]);
  return number;
}

NumberText number_duration(double seconds) {
  const double minute = 60;
  const double hour = 60 * minute;
  const double day = 24 * hour;
  const double whole = round(seconds);
  NumberText number;
  char *text = number.text;
  if (whole < minute) {
    snprintf(text, sizeof number.text, "%.*f s", seconds < 10 ? 2 : 1, seconds);
  } else if (whole < hour) {
    snprintf(text, sizeof number.text, "%.0f min %.0f s", floor(whole / minute), fmod(whole, minute));
  } else if (whole < 2 * day) {
    snprintf(text, sizeof number.text, "%.0f h %.0f min", floor(whole / hour),
             floor(fmod(whole, hour) / minute));
  } else {
    snprintf(text, sizeof number.text, "%.3g days", whole / day);
  }
  return number;
}
