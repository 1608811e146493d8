/* A growing string. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "base/memory.h"

/* Starts zeroed. Once anything is appended, `data` ends in NUL. Release with free(data). */
typedef struct {
  char *data;
  size_t length;
  size_t capacity;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const void *bytes, size_t length);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* Hands the string over to the caller, and leaves the text empty. */
char *text_release(Text *text) NEVER_NULL;

/* The caller frees the result. */
char *format_string(const char *format, ...) PRINTF_LIKE(1, 2) NEVER_NULL;
