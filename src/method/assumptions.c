/* The assumptions are tested on the Legendre polynomials of [0, 1]. The powers of c will not do: the Gauss
 * rule of 16 nodes misses the integral of c^32 by only 1e-19, but that of P_32 by 0.2. */
#include "method/assumptions.h"

#include <math.h>

/* P_k at the nodes, for k = 0, 1, ... in turn. */
typedef struct {
  double value[MAX_STAGES];
  double integral[MAX_STAGES]; /* from 0 to the node */
  double whole;                /* the integral over [0, 1] */
} Basis;

/* Whether every residual is at most `allowed`. */
typedef bool Assumption(const Method *method, const Basis *basis, double allowed);

static int count_degrees(Assumption *holds, const Method *method, double tolerance, int most) {
  const int s = method->stages;
  Basis basis;
  double before[MAX_STAGES];
  for (int i = 0; i < s; i++) {
    before[i] = -1; /* which makes the formula for the integral hold at k = 0 too */
    basis.value[i] = 1;
  }
  double leading = 1; /* the coefficient of c^k in P_k */
  for (int k = 0; k < most; k++) {
    double after[MAX_STAGES];
    for (int i = 0; i < s; i++) {
      after[i] = ((2 * k + 1) * (2 * method->c[i] - 1) * basis.value[i] - k * before[i]) / (k + 1);
      basis.integral[i] = (after[i] - before[i]) / (4 * k + 2);
    }
    basis.whole = k == 0;
    /* The same as the tolerance on c^k, until that becomes too lax to tell anything. */
    if (!holds(method, &basis, fmin(tolerance * leading, sqrt(tolerance)))) {
      return k;
    }
    for (int i = 0; i < s; i++) {
      before[i] = basis.value[i];
      basis.value[i] = after[i];
    }
    leading *= (4.0 * k + 2) / (k + 1);
  }
  return most;
}

static bool integrates(const double *weights, const double *values, int s, double integral, double allowed) {
  double sum = 0;
  double size = 0;
  for (int j = 0; j < s; j++) {
    sum += weights[j] * values[j];
    size += fabs(weights[j] * values[j]);
  }
  return fabs(sum - integral) <= allowed + COEFFICIENT_ERROR * size;
}

static bool holds_b(const Method *method, const Basis *basis, double allowed) {
  return integrates(method->b, basis->value, method->stages, basis->whole, allowed);
}

static bool holds_c(const Method *method, const Basis *basis, double allowed) {
  const int s = method->stages;
  for (int i = 0; i < s; i++) {
    if (!integrates(&method->a[i * s], basis->value, s, basis->integral[i], allowed)) {
      return false;
    }
  }
  return true;
}

static bool holds_d(const Method *method, const Basis *basis, double allowed) {
  const int s = method->stages;
  for (int j = 0; j < s; j++) {
    double column[MAX_STAGES];
    for (int i = 0; i < s; i++) {
      column[i] = method->b[i] * method->a[i * s + j];
    }
    if (!integrates(column, basis->value, s, method->b[j] * (basis->whole - basis->integral[j]), allowed)) {
      return false;
    }
  }
  return true;
}

int assumption_b(const Method *method, double tolerance, int most) {
  return count_degrees(holds_b, method, tolerance, most);
}

int assumption_c(const Method *method, double tolerance, int most) {
  return count_degrees(holds_c, method, tolerance, most);
}

int assumption_d(const Method *method, double tolerance, int most) {
  return count_degrees(holds_d, method, tolerance, most);
}
