/* Errors that end a command. A numerical outcome is a value, never one of these. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

typedef enum {
  EXIT_DONE = 0,
  EXIT_FAILED = 1,    /* a difference, or a failure at run time */
  EXIT_BAD_INPUT = 2, /* bad usage or input */
  EXIT_STOPPED = 75,  /* stopped early; the same command resumes */
} ExitStatus;

enum { ERROR_MESSAGE_SIZE = 2048 };

/* Starts zeroed. The message is whole, lower-case at its start, and has no final newline. */
typedef struct {
  ExitStatus status;
  char message[ERROR_MESSAGE_SIZE];
} Error;

/* The arguments may point into the error's own message, to wrap it. */
void error_set(Error *error, ExitStatus status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Both are false, so that a function can end with `return fail_input(error, ...)`. */
#define fail_input(error, ...) (error_set(error, EXIT_BAD_INPUT, __VA_ARGS__), false)
#define fail_runtime(error, ...) (error_set(error, EXIT_FAILED, __VA_ARGS__), false)
