/* Diffusion from data with compact support leaves a front of denormal numbers, on which many processors are
 * a hundred times slower. A run flushes them to zero. */
#pragma once

#if defined(__x86_64__)
#include <pmmintrin.h>

typedef unsigned FloatMode;

/* Returns the mode to restore. */
static inline FloatMode denormals_flush(void) {
  const FloatMode before = _mm_getcsr();
  _mm_setcsr(before | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
  return before;
}

static inline void denormals_restore(FloatMode mode) {
  _mm_setcsr(mode);
}
#else
typedef int FloatMode;

static inline FloatMode denormals_flush(void) {
  return 0;
}

static inline void denormals_restore(FloatMode mode) {
  (void)mode;
}
#endif
