/* The smallest eigenvalue of a symmetric matrix in each lane. For *_lanes.c files.
 *
 * Householder reflections make the matrix tridiagonal. Laguerre's iteration then climbs to the eigenvalue
 * from below, on the three-term recurrence of the characteristic polynomial (Wilkinson, "The Algebraic
 * Eigenvalue Problem"). The recurrence is backward stable, so a multiple eigenvalue costs more steps but no
 * accuracy.
 *
 * A matrix is its lower triangle, row by row. The loops unroll where the size s is a constant. */
#pragma once

#include <float.h>

#include "numeric/radius/block.h"
#include "numeric/radius/radius.h"

/* The sizes of a matrix at which nothing here overflows or underflows. */
#define LEAST_SIZE 1e-4
#define GREATEST_SIZE 1e20

/* A row whose squares sum to less is left as it is. */
#define NEGLIGIBLE_SQUARE 1e-100

/* Each iterate stays this share of the size below the eigenvalue, so that rounding cannot carry it past. */
#define MARGIN (4 * DBL_EPSILON)

/* The recurrence is rescaled after this many rows. */
enum { RESCALED_ROWS = 4 };

LANES_INLINE int triangle_index(int i, int j) {
  return i * (i + 1) / 2 + j;
}

/* Clears row i up to its subdiagonal entry, and leaves there the square of that entry. */
LANES_INLINE void tridiagonal_reflect(Lanes *m, int i) {
  Lanes u[RADIUS_MAX_STAGES];
  Lanes p[RADIUS_MAX_STAGES];
  Lanes *row = m + triangle_index(i, 0);
  const Lanes last = row[i - 1];
  Lanes square = last * last;
  UNROLLED for (int j = 0; j < i - 1; j++) {
    u[j] = row[j];
    square += u[j] * u[j];
  }
  const Lanes length = (Lanes)((LaneMask)lanes_sqrt(square) | ((LaneMask)last & INT64_MIN));
  const Lanes beta =
      1 / lanes_select(square > NEGLIGIBLE_SQUARE, square + last * length, lanes_all(INFINITY));
  u[i - 1] = last + length;
  row[i - 1] = square;

  /* With p = beta M u and q = p - (beta u'p / 2) u, the matrix becomes M - uq' - qu'. */
  UNROLLED for (int j = 0; j < i; j++) {
    Lanes sum = m[triangle_index(j, j)] * u[j];
    UNROLLED for (int k = 0; k < j; k++) {
      sum += m[triangle_index(j, k)] * u[k];
      p[k] += m[triangle_index(j, k)] * u[j];
    }
    p[j] = sum;
  }
  Lanes along = u[0] * p[0];
  UNROLLED for (int j = 1; j < i; j++) {
    along += u[j] * p[j];
  }
  along *= 0.5 * beta;
  UNROLLED for (int j = 0; j < i; j++) {
    p[j] = beta * (p[j] - along * u[j]);
    UNROLLED for (int k = 0; k <= j; k++) {
      m[triangle_index(j, k)] -= u[j] * p[k] + p[j] * u[k];
    }
  }
}

/* The same for rows 2 and 1, by a rotation that needs no square root. */
LANES_INLINE void tridiagonal_rotate(Lanes *m) {
  const Lanes x = m[triangle_index(2, 0)];
  const Lanes given = m[triangle_index(2, 1)];
  const Lanes square = x * x + given * given;
  const Lanes y = lanes_select(square > NEGLIGIBLE_SQUARE, given, lanes_all(1));
  const Lanes inverse = 1 / (x * x + y * y);
  const Lanes gap = m[triangle_index(1, 1)] - m[0];
  const Lanes coupling = m[triangle_index(1, 0)];
  const Lanes shift = (2 * (x * y) * coupling - x * x * gap) * inverse;
  const Lanes rotated = (x * y * gap + (x * x - y * y) * coupling) * inverse;
  m[0] -= shift;
  m[triangle_index(1, 1)] += shift;
  m[triangle_index(1, 0)] = rotated * rotated;
  m[triangle_index(2, 1)] = square;
}

typedef struct {
  Lanes size;       /* what rounding errors are in proportion to */
  Lanes x;          /* the iterate */
  Lanes eigenvalue; /* once no step remains */
} Climb;

/* Every eigenvalue lies within sqrt(s - 1) standard deviations of their mean. Adds the norm to the size. */
LANES_INLINE void tridiagonal_start(const Lanes *m, int s, Climb *climb) {
  Lanes mean = m[0];
  UNROLLED for (int i = 1; i < s; i++) {
    mean += m[triangle_index(i, i)];
  }
  mean *= 1.0 / s;
  Lanes squares = (m[0] - mean) * (m[0] - mean);
  UNROLLED for (int i = 1; i < s; i++) {
    const Lanes deviation = m[triangle_index(i, i)] - mean;
    squares += deviation * deviation + 2 * m[triangle_index(i, i - 1)];
  }
  const Lanes radius = lanes_sqrt(squares * ((s - 1.0) / s * (1 + s * MARGIN)));
  climb->size += lanes_abs(mean) + radius;
  climb->x = mean - radius - MARGIN * climb->size;
  climb->eigenvalue = mean;
}

/* A leading minor of T - xI, minus its derivative in x, and half its second derivative. */
typedef struct {
  Lanes f, g, h;
} Minor;

LANES_INLINE Minor minor_scaled(Minor minor, Lanes factor) {
  return (Minor){minor.f * factor, minor.g * factor, minor.h * factor};
}

/* The determinant, up to a positive factor, for s > 1. */
LANES_INLINE Minor tridiagonal_determinant(const Lanes *m, int s, Lanes x) {
  const Lanes first = m[0] - x;
  const Lanes second = m[triangle_index(1, 1)] - x;
  Minor before = {first, lanes_all(1), lanes_all(0)};
  Minor now = {first * second - m[triangle_index(1, 0)], first + second, lanes_all(1)};
  UNROLLED for (int i = 2; i < s; i++) {
    if (i % RESCALED_ROWS == 0) {
      const Lanes factor = 1 / lanes_abs(now.f);
      before = minor_scaled(before, factor);
      now = minor_scaled(now, factor);
    }
    const Lanes d = m[triangle_index(i, i)] - x;
    const Lanes e = m[triangle_index(i, i - 1)];
    const Minor next = {d * now.f - e * before.f, d * now.g + (now.f - e * before.g),
                        d * now.h + (now.g - e * before.h)};
    before = now;
    now = next;
  }
  return now;
}

/* One step, from the determinant at the iterate. False once no lane needs another; a lane that is done keeps
 * its iterate. With eta = 2fh / (g^2 - 2fh), a step falls short of the eigenvalue by about step * eta^2 / 8
 * at most. */
LANES_INLINE bool tridiagonal_climb(Minor p, int s, Climb *climb) {
  const Lanes gg = p.g * p.g;
  const Lanes fh = p.f * p.h;
  const Lanes discriminant = (s - 1.0) * (s - 1.0) * gg - 2.0 * s * (s - 1.0) * fh;
  const Lanes step = (double)s * p.f / (lanes_abs(p.g) + lanes_sqrt(lanes_abs(discriminant)));
  const Lanes margin = MARGIN * climb->size;
  const Lanes rest = 0.25 * gg - 0.5 * fh;
  const LaneMask goes_on = (step > margin + margin) & (step * (fh * fh) > margin * (rest * rest));
  climb->eigenvalue = climb->x + step;
  climb->x = lanes_select(goes_on, climb->eigenvalue - margin, climb->x);
  return lanes_any(goes_on);
}
