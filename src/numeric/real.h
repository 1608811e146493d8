/* The arithmetic of code that is written once for several kinds of real.
 *
 * Real is a vector of doubles in a *_lanes.c file, an IEEE quadruple in a file that defines REAL_IS_QUAD
 * before it includes anything, and a double elsewhere. Each gives the same bits on every processor.
 * A Mask is what comparing two Reals gives; combine masks with & and |, and negate one with == 0. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>

#if defined(LANES)

#include "numeric/lanes.h"

typedef Lanes Real;
typedef LaneMask Mask;
enum { REAL_WIDTH = LANES };
#define REAL_EPSILON DBL_EPSILON
#define REAL_INLINE LANES_INLINE
#define REAL_LANE(x, lane) ((x)[lane])
#define real_all lanes_all
#define real_select lanes_select
#define real_abs lanes_abs
#define real_min lanes_min
#define real_max lanes_max
#define real_sqrt lanes_sqrt
#define real_any lanes_any

#else

#if !defined(REAL_IS_QUAD)
typedef double Real;
#define REAL_EPSILON DBL_EPSILON
#elif LDBL_MANT_DIG == 113
typedef long double Real;
#define REAL_EPSILON 0x1p-112
#else
__extension__ typedef __float128 Real;
#define REAL_EPSILON 0x1p-112
#endif

typedef int Mask;
enum { REAL_WIDTH = 1 };
#define REAL_INLINE static inline
#define REAL_LANE(x, lane) ((&(x))[lane])

REAL_INLINE Real real_all(double value) {
  return value;
}

REAL_INLINE Real real_select(Mask mask, Real yes, Real no) {
  return mask ? yes : no;
}

REAL_INLINE Real real_abs(Real x) {
  return x < 0 ? -x : x;
}

/* Both give b where either is NaN. */
REAL_INLINE Real real_min(Real a, Real b) {
  return a < b ? a : b;
}

REAL_INLINE Real real_max(Real a, Real b) {
  return a > b ? a : b;
}

/* For x within the range of a double. */
REAL_INLINE Real real_sqrt(Real x) {
  Real root = sqrt((double)x);
#if defined(REAL_IS_QUAD)
  for (int step = 0; step < 2 && root > 0; step++) {
    root = (root + x / root) / 2;
  }
#endif
  return root;
}

REAL_INLINE bool real_any(Mask mask) {
  return mask != 0;
}

#endif

/* Worth its code only where the trip count is a constant. */
#if defined(REAL_UNROLLS)
#define UNROLLED _Pragma("GCC unroll 10")
#else
#define UNROLLED
#endif
