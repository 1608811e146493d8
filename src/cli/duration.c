#include "cli/duration.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/stop.h"

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

/* NaN where there is no unsigned number. */
static double take_number(const char **text) {
  if (!isdigit((unsigned char)**text) && **text != '.') {
    return NAN;
  }
  char *end = NULL;
  const double value = strtod(*text, &end);
  const bool is_number = end != *text;
  *text = end;
  return is_number ? value : NAN;
}

static double parse_clock(const char *text) {
  double parts[4] = {take_number(&text)};
  const bool has_days = *text == '-';
  int count = 1;
  while (count < (has_days ? 4 : 3) && *text == (has_days && count == 1 ? '-' : ':')) {
    text++;
    parts[count++] = take_number(&text);
  }
  if (*text) {
    return NAN;
  }
  if (has_days) {
    return parts[0] * DAY + parts[1] * HOUR + parts[2] * MINUTE + parts[3];
  }
  return count == 3   ? parts[0] * HOUR + parts[1] * MINUTE + parts[2]
         : count == 2 ? parts[0] * MINUTE + parts[1]
                      : parts[0];
}

static double parse_units(const char *text) {
  static const char letters[] = "smhd";
  static const double units[] = {1, MINUTE, HOUR, DAY};
  double seconds = 0;
  while (*text && !isnan(seconds)) {
    const double value = take_number(&text);
    const char *letter = *text ? strchr(letters, *text) : NULL;
    seconds += letter ? value * units[letter - letters] : NAN;
    text += strncmp(text, "min", strlen("min")) == 0 ? strlen("min") : 1;
  }
  return seconds;
}

bool arguments_time_limit(const Arguments *arguments, int option, Error *error) {
  const char *text = arguments_value(arguments, option);
  if (!text) {
    return true;
  }
  const double seconds = strpbrk(text, "smhd") ? parse_units(text) : parse_clock(text);
  if (!(seconds > 0)) {
    return fail_input(
        error, "--time-limit takes a positive time, such as 90, 30s, 1h30m or 1:30:00, not '%s'", text);
  }
  stop_at(clock_seconds() + seconds);
  return true;
}
