/* Dahlquist and Jeltsch's rho and r for a batch of tableaus: rho is the smallest eigenvalue of
 * M = B^(-1/2) Q B^(-1/2), with B = diag(b) and Q = BA + A'B - bb', and r = -1/rho. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/column.h"

enum { RADIUS_MAX_STAGES = 64 };

/* A rho is given only if rounding, that of the coefficients included, cannot have moved it by more than
 * the tolerance or this share of itself, whichever is more. */
#define RADIUS_ACCURACY 1e-10

/* Borrows all that it points to. A point is an index into every column, and into `r` and `rho`. */
typedef struct {
  int stages;
  const Column *a; /* a[i * stages + j] */
  const Column *b;
  Column tolerance; /* a weight or a rho no larger than this counts as zero */
  double *r, *rho;
} RadiusBatch;

/* The points that have no negative weight. Each list rises, and needs room for all that are screened. */
typedef struct {
  uint32_t *positive; /* every weight is positive */
  uint32_t *other;    /* a weight is zero, or the tolerance is negative or NaN */
  size_t positive_count, other_count;
} RadiusScreen;

/* Sets r = 0 and rho = -inf at the rising `points`, and lists those where that may not be the answer. */
void radius_screen(const RadiusBatch *batch, const uint32_t *points, size_t count, RadiusScreen *screen);

/* Sets r and rho at rising `points` whose weights are all positive. Where rounding leaves rho in doubt both
 * are NaN, and the result is false. */
bool radius_solve(const RadiusBatch *batch, const uint32_t *points, size_t count);

/* The same by a plain loop over LAPACK's dsyev, which judges no rounding: the reference for radius_solve. */
void radius_solve_lapack(const RadiusBatch *batch, const uint32_t *points, size_t count);

/* Sets r and rho at a point from the eigenvalue. */
static inline void radius_set(const RadiusBatch *batch, size_t point, double eigenvalue) {
  const bool is_zero = fabs(eigenvalue) <= column_at(batch->tolerance, point);
  batch->rho[point] = is_zero ? 0 : eigenvalue;
  batch->r[point] = is_zero ? INFINITY : -1 / eigenvalue;
}
