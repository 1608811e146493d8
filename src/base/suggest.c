#include "base/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { LONGEST_WORD = 64 };

static bool same_letter(char a, char b) {
  return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours, without regard to case. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
  uint8_t table[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (size_t i = 0; i <= m; i++) {
    for (size_t j = 0; j <= n; j++) {
      size_t best = i + j;
      if (i > 0 && j > 0) {
        best = smaller(table[i - 1][j], table[i][j - 1]) + 1;
        best = smaller(best, table[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0U : 1U));
      }
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        best = smaller(best, table[i - 2][j - 2] + 1U);
      }
      table[i][j] = (uint8_t)best;
    }
  }
  return table[m][n];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
  const size_t m = strlen(suggestion->word);
  const size_t n = strlen(candidate);
  if (m > LONGEST_WORD || n > LONGEST_WORD) {
    return;
  }
  const size_t distance = edit_distance(suggestion->word, m, candidate, n);
  const bool near = distance < larger(m, n) && distance <= (larger(m, n) + 2) / 3;
  if (near && (!suggestion->nearest || distance < suggestion->distance)) {
    suggestion->nearest = candidate;
    suggestion->distance = distance;
  }
}

SuggestionText suggestion_text(const Suggestion *suggestion) {
  SuggestionText hint = {""};
  if (suggestion->nearest) {
    snprintf(hint.text, sizeof hint.text, "; did you mean '%s'?", suggestion->nearest);
  }
  return hint;
}
