/* Vectors of doubles, for files named *_lanes.c, which are compiled once for each instruction set.
 *
 * A kernel defines LANES_NAME(name); its header has LANES_DECLARE and its caller LANES_CHOOSE (isa.h).
 * A lane's result must depend on neither its neighbours nor LANES. So there is no fused multiply-add and
 * no approximate reciprocal, and a lane that has converged is frozen while the others go on. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define LANES_JOIN(name, isa) name##_##isa
#define LANES_EXPAND(name, isa) LANES_JOIN(name, isa)
#define LANES_NAME(name) LANES_EXPAND(name, LANES_ISA)
#define LANES_INLINE static inline __attribute__((always_inline))

typedef double Lanes __attribute__((vector_size(8 * LANES)));

/* What comparing two Lanes gives: all ones where true. */
typedef __typeof__((Lanes){0} < (Lanes){0}) LaneMask;

LANES_INLINE Lanes lanes_all(double value) {
  return value - (Lanes){0}; /* unlike a sum, this keeps the sign of zero */
}

LANES_INLINE Lanes lanes_load(const double *values) {
  Lanes x;
  memcpy(&x, values, sizeof x);
  return x;
}

LANES_INLINE void lanes_store(double *values, Lanes x) {
  memcpy(values, &x, sizeof x);
}

LANES_INLINE Lanes lanes_select(LaneMask mask, Lanes yes, Lanes no) {
  return (Lanes)((mask & (LaneMask)yes) | (~mask & (LaneMask)no));
}

LANES_INLINE Lanes lanes_abs(Lanes x) {
  return (Lanes)((LaneMask)x & INT64_MAX);
}

/* Both give b where either is NaN. */
LANES_INLINE Lanes lanes_min(Lanes a, Lanes b) {
#if LANES == 4 && defined(__AVX2__)
  return _mm256_min_pd(a, b);
#else
  return lanes_select(a < b, a, b);
#endif
}

LANES_INLINE Lanes lanes_max(Lanes a, Lanes b) {
#if LANES == 4 && defined(__AVX2__)
  return _mm256_max_pd(a, b);
#else
  return lanes_select(a > b, a, b);
#endif
}

LANES_INLINE Lanes lanes_sqrt(Lanes x) {
#if LANES == 8 && defined(__AVX512F__)
  return _mm512_sqrt_pd(x);
#elif LANES == 4 && defined(__AVX2__)
  return _mm256_sqrt_pd(x);
#elif LANES == 2 && defined(__x86_64__)
  return _mm_sqrt_pd(x);
#else
  for (int lane = 0; lane < LANES; lane++) {
    x[lane] = sqrt(x[lane]);
  }
  return x;
#endif
}

LANES_INLINE bool lanes_any(LaneMask mask) {
#if LANES == 4 && defined(__AVX2__)
  return _mm256_movemask_pd((Lanes)mask) != 0;
#else
  int64_t any = 0;
  for (int lane = 0; lane < LANES; lane++) {
    any |= mask[lane];
  }
  return any != 0;
#endif
}
