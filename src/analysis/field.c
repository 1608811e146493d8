#include "analysis/field.h"

#include <stddef.h>

const char *const YES_OR_NO[] = {"false", "true", NULL};

int word_count(const char *const *words) {
  int count = 0;
  while (words && words[count]) {
    count++;
  }
  return count;
}
