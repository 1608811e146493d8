/* Words for the user on standard error. Only the first rank speaks. */
#pragma once

#include "base/error.h"

/* Silences this process. */
void message_mute(void);

/* Each adds the newline; the last two also say who speaks, and what it is. */
void message_info(const char *format, ...) PRINTF_LIKE(1, 2);
void message_warning(const char *format, ...) PRINTF_LIKE(1, 2);
void message_error(const char *format, ...) PRINTF_LIKE(1, 2);

/* Whether standard error is a terminal that can redraw a line. */
bool message_is_terminal(void);
