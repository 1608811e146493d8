/* The nearest known name to a misspelt one. */
#pragma once

#include <stddef.h>

/* Start it as {.word = misspelt}, and offer each candidate. Borrows all its strings. */
typedef struct {
  const char *word;
  const char *nearest; /* NULL while nothing is near enough */
  size_t distance;
} Suggestion;

typedef struct {
  char text[128];
} SuggestionText;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

/* "; did you mean 'x'?", or nothing. */
SuggestionText suggestion_text(const Suggestion *suggestion);
