/* Allocation that never returns NULL: out of memory, the process ends with status 1. Release with free(). */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))

/* Zeroed. */
void *allocate(size_t count, size_t size) NEVER_NULL;

/* Zeroed, and aligned for the widest vector. */
void *allocate_aligned(size_t count, size_t size) NEVER_NULL;

/* As realloc: what is added is not zeroed. */
void *reallocate(void *block, size_t count, size_t size) NEVER_NULL;

/* Makes room for `needed` items in a growing array, doubling `*capacity` as it must. */
void *reserve(void *block, size_t *capacity, size_t needed, size_t size) NEVER_NULL;

char *copy_string(const char *string) NEVER_NULL;

static inline size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b) {
  return a > b ? a : b;
}
