/* cmocka, and assertions on reals. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Equal, both NaN, or finite and within `tolerance` times |expected|. */
bool is_close(double actual, double expected, double tolerance);

bool has_same_bits(double a, double b);

void check_close(double actual, double expected, double tolerance, const char *what, const char *file,
                 int line);

#define assert_close(actual, expected, tolerance)                                                            \
  check_close(actual, expected, tolerance, #actual, __FILE__, __LINE__)

/* Defines a test that needs no fixture. */
#define TEST(name) static void name(void **state __attribute__((unused)))
