#include "support/brackets.h"

#include <stdio.h>
#include <string.h>

#include "base/number.h"

enum { TEXT_SIZE = 64 };

const char *const BOUND_FIELDS[BOUND_COUNT] = {"bsi", "bs", "growth"};

Trial *bracket_trial(const char *bound, const Method *methods, size_t count, double hm, double disk) {
  char hm_text[TEXT_SIZE];
  char disk_text[TEXT_SIZE];
  snprintf(hm_text, sizeof hm_text, "hm=%s", number_exact(hm).text);
  snprintf(disk_text, sizeof disk_text, "disk=%s", number_exact(disk).text);
  const char *analysis = strcmp(bound, "growth") == 0 ? "growth" : "bsi";
  return trial_run(analysis, methods, count, SETTINGS(hm_text, disk == INFINITY ? NULL : disk_text));
}

Ends bracket_ends(const Trial *trial, const char *bound, size_t point) {
  char lower[TEXT_SIZE];
  snprintf(lower, sizeof lower, "%s_lower", bound);
  return (Ends){trial_field(trial, lower, point), trial_field(trial, bound, point)};
}

bool bracket_is_settled(Ends ends) {
  if (ends.upper == INFINITY) {
    return ends.lower > 1e6;
  }
  return ends.lower <= ends.upper && ends.upper <= ends.lower * (1 + 1e-6);
}
