#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_append_bytes(Text *text, const void *bytes, size_t length) {
  text->data = reserve(text->data, &text->capacity, text->length + length + 1, 1);
  if (length > 0) {
    memcpy(text->data + text->length, bytes, length);
  }
  text->length += length;
  text->data[text->length] = '\0';
}

void text_append(Text *text, const char *string) {
  text_append_bytes(text, string, strlen(string));
}

static PRINTF_LIKE(2, 0) void append_formatted(Text *text, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  const int needed = vsnprintf(NULL, 0, format, arguments);
  const size_t length = needed > 0 ? (size_t)needed : 0;
  text->data = reserve(text->data, &text->capacity, text->length + length + 1, 1);
  vsnprintf(text->data + text->length, length + 1, format, again);
  va_end(again);
  text->length += length;
}

void text_printf(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  append_formatted(text, format, arguments);
  va_end(arguments);
}

char *text_release(Text *text) {
  char *string = text->data ? text->data : copy_string("");
  *text = (Text){0};
  return string;
}

char *format_string(const char *format, ...) {
  Text text = {0};
  va_list arguments;
  va_start(arguments, format);
  append_formatted(&text, format, arguments);
  va_end(arguments);
  return text_release(&text);
}
