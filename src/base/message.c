#include "base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool muted;

void message_mute(void) {
  muted = true;
}

bool message_is_terminal(void) {
  const char *terminal = getenv("TERM");
  return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static bool wants_colour(void) {
  const char *refusal = getenv("NO_COLOR");
  return message_is_terminal() && !(refusal && *refusal);
}

static PRINTF_LIKE(3, 0) void say(const char *kind, const char *colour, const char *format,
                                  va_list arguments) {
  if (muted) {
    return;
  }
  if (kind && wants_colour()) {
    fprintf(stderr, "rkatlas: \033[%sm%s:\033[0m ", colour, kind);
  } else if (kind) {
    fprintf(stderr, "rkatlas: %s: ", kind);
  }
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
}

void message_info(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say(NULL, NULL, format, arguments);
  va_end(arguments);
}

void message_warning(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say("warning", "1;33", format, arguments);
  va_end(arguments);
}

void message_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say("error", "1;31", format, arguments);
  va_end(arguments);
}
