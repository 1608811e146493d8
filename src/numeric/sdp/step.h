/* How far the identity can move along a symmetric direction and stay positive definite.
 *
 * Householder's reduction to tridiagonal form, then bisection on Sturm's sequence (Golub and Van Loan,
 * "Matrix Computations"). Every lane does the same work, and the answer errs on the safe side. */
#pragma once

#include "numeric/real_matrix.h"

enum {
  STEP_BISECTIONS = 7,
  STEP_RESCALING = 12, /* terms of Sturm's sequence between two divisions, which keep it in range */
};

/* Reflects the leading `last` rows and columns so that row `last` keeps one entry left of its diagonal, and
 * returns that entry's square. Only the lower half is used. */
REAL_INLINE Real step_reflect(int n, int last, Real *restrict e, Real *restrict w) {
  Real *v = e + last * n;
  const Real square = real_dot(last, v, 1, v, 1);
  const Real norm = real_sqrt(square);
  const Real scale = 1 / (square + norm * real_abs(v[last - 1]) + DBL_MIN);
  v[last - 1] += real_select(v[last - 1] < 0, -norm, norm);
  UNROLLED
  for (int i = 0; i < last; i++) {
    Real sum = real_dot(i + 1, e + i * n, 1, v, 1);
    if (i + 1 < last) {
      sum += real_dot(last - i - 1, e + (i + 1) * n + i, n, v + i + 1, 1);
    }
    w[i] = sum * scale;
  }
  const Real along = real_dot(last, v, 1, w, 1) * (0.5 * scale);
  UNROLLED
  for (int i = 0; i < last; i++) {
    w[i] -= along * v[i];
    UNROLLED
    for (int j = 0; j <= i; j++) {
      e[i * n + j] -= v[i] * w[j] + w[i] * v[j];
    }
  }
  return square;
}

/* Whether the tridiagonal matrix plus `shift` is positive definite. */
REAL_INLINE Mask step_is_definite(int n, const Real *e, const Real *squares, Real shift) {
  Real before = real_all(1);
  Real minor = e[0] + shift;
  Mask is_definite = minor > 0;
  UNROLLED
  for (int i = 1; i < n; i++) {
    const Real next = (e[i * n + i] + shift) * minor - squares[i] * before;
    is_definite &= next > 0;
    before = i % STEP_RESCALING == 0 ? minor / next : minor;
    minor = i % STEP_RESCALING == 0 ? real_all(1) : next;
  }
  return is_definite;
}

/* The reciprocal of the longest step: a number a little above both `least` and minus the smallest eigenvalue
 * of e. Reads and spoils the lower half of e, and takes 2n of scratch. */
REAL_INLINE Real step_limit(int n, Real *restrict e, Real least, Real *restrict scratch) {
  Real *squares = scratch + n; /* of the entries left of the diagonal */
  UNROLLED
  for (int last = n - 1; last > 1; last--) {
    squares[last] = step_reflect(n, last, e, scratch);
  }
  if (n > 1) {
    squares[1] = e[n] * e[n];
  }
  /* The diagonal and Gershgorin's disks enclose it. */
  Real low = least;
  Real high = least;
  Real left = real_all(0);
  UNROLLED
  for (int i = 0; i < n; i++) {
    const Real right = i + 1 < n ? real_sqrt(squares[i + 1]) : real_all(0);
    low = real_max(low, -e[i * n + i]);
    high = real_max(high, left + right - e[i * n + i]);
    left = right;
  }
  for (int round = 0; round < STEP_BISECTIONS; round++) {
    const Real middle = 0.5 * (low + high);
    const Mask is_safe = step_is_definite(n, e, squares, middle);
    high = real_select(is_safe, middle, high);
    low = real_select(is_safe, low, middle);
  }
  return high;
}
