#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"

enum { ALIGNMENT = 64, FIRST_CAPACITY = 16 };

static void *checked(void *block) {
  if (!block) {
    fputs("rkatlas: out of memory\n", stderr);
    exit(EXIT_FAILED);
  }
  return block;
}

/* At least one, and leaves room to round up. */
static size_t bytes_of(size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
    checked(NULL);
  }
  return larger(bytes, 1);
}

void *allocate(size_t count, size_t size) {
  return checked(calloc(1, bytes_of(count, size)));
}

void *allocate_aligned(size_t count, size_t size) {
  const size_t bytes = (bytes_of(count, size) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  return memset(checked(aligned_alloc(ALIGNMENT, bytes)), 0, bytes);
}

void *reallocate(void *block, size_t count, size_t size) {
  return checked(realloc(block, bytes_of(count, size)));
}

void *reserve(void *block, size_t *capacity, size_t needed, size_t size) {
  if (block && needed <= *capacity) {
    return block;
  }
  *capacity = larger(needed, larger(FIRST_CAPACITY, 2 * *capacity));
  return reallocate(block, *capacity, size);
}

char *copy_string(const char *string) {
  return checked(strdup(string));
}
