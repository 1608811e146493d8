/* Numbers as text. Each result is a value, so `printf("%s", number_exact(x).text)` needs no buffer. */
#pragma once

#include <stdint.h>

typedef struct {
  char text[40];
} NumberText;

/* Few digits that read back to the same bits; `inf`, `-inf` and `nan` for the rest. */
NumberText number_exact(double value);

/* Rounded to `digits` significant digits, for people. */
NumberText number_rounded(double value, int digits);

/* 1,234,567 */
NumberText number_count(uint64_t count);

/* 1.2 GB */
NumberText number_bytes(double bytes);

/* 0.35 s, 12 min 5 s, 3 h 20 min */
NumberText number_duration(double seconds);
