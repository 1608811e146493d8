#include "base/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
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

__extension__ typedef unsigned __int128 Wide;

/* The magnitudes that %g writes without an exponent. */
static const double SMALLEST_PLAIN = 1e-4;
static const double LARGEST_PLAIN = 1e15;

/* Writes digits / 10^decimals, without trailing zeros. */
static NumberText spell_plain(bool is_negative, uint64_t digits, int decimals) {
  for (; decimals > 0 && digits % 10 == 0; decimals--) {
    digits /= 10;
  }
  char reversed[sizeof(NumberText)];
  int length = 0;
  for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
    if (place == decimals && place > 0) {
      reversed[length++] = '.';
    }
    reversed[length++] = (char)('0' + digits % 10);
  }
  NumberText number = {"-"};
  for (char *next = number.text + is_negative; length > 0;) {
    *next++ = reversed[--length];
  }
  return number;
}

/* Tries 15, 16 and 17 digits in exact integer arithmetic, which is far faster than printf and strtod. With
 * |value| = m / 2^shift and scale = 10^decimals, the digits d read back if |d 2^shift - m scale| is below
 * half the gap to the next double, which in these units is the scale, or half of it below a power of two. */
static NumberText exact_plain(double value) {
  const uint64_t smallest_of_17_digits = UINT64_C(10000000000000000);
  int exponent = 0;
  const double fraction = frexp(fabs(value), &exponent);
  const int shift = DBL_MANT_DIG - exponent;
  Wide scale = 1;
  Wide scaled = (uint64_t)(fraction * 0x1p53);
  int decimals = 0;
  for (; scaled < (Wide)smallest_of_17_digits << shift; decimals++) {
    scaled *= 10;
    scale *= 10;
  }
  for (uint64_t unit = 100;; unit /= 10) {
    const uint64_t digits = (uint64_t)((scaled + ((Wide)unit << (shift - 1))) >> shift) / unit * unit;
    const Wide back = (Wide)digits << shift;
    const Wide miss = back > scaled ? back - scaled : scaled - back;
    if (unit == 1 || miss * (fraction == 0.5 ? 4 : 2) < scale) {
      return spell_plain(value < 0, digits, decimals);
    }
  }
}

NumberText number_exact(double value) {
  if (fabs(value) >= SMALLEST_PLAIN && fabs(value) < LARGEST_PLAIN) {
    return exact_plain(value);
  }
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
