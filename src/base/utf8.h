/* Reading UTF-8. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint32_t code;
  size_t length; /* in bytes; 0 if they are not well formed */
} Character;

/* The character at the start of a text that ends in NUL. */
Character utf8_character(const char *text);

/* The length of the longest run of whole characters within the first `limit` of `length` bytes. */
int utf8_prefix(const char *text, size_t length, size_t limit);
