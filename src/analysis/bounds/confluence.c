/* The search gives one z to all the stages, or to those of one node, and moves it towards infinity and
 * towards each pole 1/lambda in the left half-plane. */
#include "analysis/bounds/confluence.h"

#include <complex.h>
#include <lapacke.h>
#include <math.h>

#include "analysis/bounds/bracket.h"
#include "base/memory.h"

/* Two relative distances from the limit. Even a simple pole gains their ratio between them; LEAST_GAIN tells
 * that from a norm that is large but levels off. */
static const double FAR = 1e-7;
static const double NEAR = 1e-10;
static const double LEAST_GAIN = 100;

typedef double complex Scalar;

typedef struct {
  const Method *method;
  BoundKind kind;
  StageSet moving;
  double resting; /* the z of the other stages */
  Scalar system[MAX_STAGES * MAX_STAGES];
  Scalar solution[MAX_STAGES * MAX_STAGES];
  double block[MAX_STAGES * MAX_STAGES];
} Path;

StageSet stages_at_node(const Method *method, int stage) {
  StageSet set = 0;
  for (int i = 0; i < method->stages; i++) {
    set |= (StageSet)(fabs(method->c[i] - method->c[stage]) <= ZERO_TOLERANCE) << i;
  }
  return set;
}

/* The largest entry of (I - A Z)^-1 or of b^T Z (I - A Z)^-1; NaN if there is none. Stored by rows, I - A Z
 * is to LAPACK its transpose, which is what a product from the left needs. */
static double largest_entry(Path *path, Scalar z) {
  const Method *method = path->method;
  const int s = method->stages;
  const int sides = path->kind == BOUND_BSI ? s : 1;
  for (int j = 0; j < s; j++) {
    const Scalar own = stage_is_in(path->moving, j) ? z : path->resting;
    for (int i = 0; i < s; i++) {
      path->system[i * s + j] = (i == j) - method->a[i * s + j] * own;
      path->solution[i * s + j] = path->kind == BOUND_BSI ? i == j : method->b[j] * own;
    }
  }
  lapack_int pivots[MAX_STAGES];
  if (LAPACKE_zgesv(LAPACK_COL_MAJOR, s, sides, path->system, s, pivots, path->solution, s) != 0) {
    return NAN;
  }
  double largest = 0;
  for (int i = 0; i < sides * s; i++) {
    largest = fmax(largest, cabs(path->solution[i]));
  }
  return largest;
}

static bool blows_up(Path *path, Scalar far, Scalar near) {
  const double last = largest_entry(path, near);
  return last > BOUND_CEILING && last > LEAST_GAIN * largest_entry(path, far);
}

static bool blows_up_at_a_pole(Path *path) {
  const int s = path->method->stages;
  int n = 0;
  for (int i = 0; i < s * s; i++) {
    if (stage_is_in(path->moving, i / s) && stage_is_in(path->moving, i % s)) {
      path->block[n++] = path->method->a[i];
    }
  }
  n = __builtin_popcountll(path->moving);
  double real[MAX_STAGES];
  double imaginary[MAX_STAGES];
  if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, path->block, n, real, imaginary, NULL, 1, NULL, 1) != 0) {
    return false;
  }
  path->resting = 0;
  for (int i = 0; i < n; i++) {
    const Scalar lambda = fmin(real[i], 0) + imaginary[i] * (Scalar)I;
    if (cabs(lambda) > ZERO_TOLERANCE && blows_up(path, (1 + FAR) / lambda, (1 + NEAR) / lambda)) {
      return true;
    }
  }
  return false;
}

static bool blows_up_somewhere(Path *path, StageSet moving) {
  const Method *method = path->method;
  double size = 1;
  for (int i = 0; i < method->stages * method->stages; i++) {
    size += fabs(method->a[i]);
  }
  path->moving = moving;
  path->resting = -1 / size; /* not 0, which would cut the paths through those stages */
  return blows_up(path, -1 / FAR, -1 / NEAR) || blows_up_at_a_pole(path);
}

bool has_confluent_witness(const Method *method, BoundKind kind) {
  Path *path = reallocate(NULL, 1, sizeof *path);
  path->method = method;
  path->kind = kind;
  StageSet tried = 0;
  bool is_found = false;
  for (int i = 0; i < method->stages && !is_found; i++) {
    if (!stage_is_in(tried, i)) {
      const StageSet group = stages_at_node(method, i);
      tried |= group;
      is_found = blows_up_somewhere(path, group);
    }
  }
  is_found = is_found || blows_up_somewhere(path, tried);
  free(path);
  return is_found;
}
