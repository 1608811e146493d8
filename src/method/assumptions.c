/* The assumptions are tested on the Legendre polynomials of [0, 1]. The powers of c will not do: the Gauss
 * rule of 16 nodes misses the integral of c^32 by only 1e-19, but that of P_32 by 0.2. */
#include "method/assumptions.h"

#include <math.h>

/* P_k at the nodes, for k = 0, 1, ... in turn. */
typedef struct {
  int degree; /* k */
  double value[MAX_STAGES];
  double next[MAX_STAGES];     /* P_(k+1) */
  double integral[MAX_STAGES]; /* from 0 to the node */
  double whole;                /* the integral over [0, 1] */
  double leading;              /* the coefficient of c^k */
} Basis;

static void basis_start(const Method *method, Basis *basis) {
  basis->degree = 0;
  basis->whole = 1;
  basis->leading = 1;
  for (int i = 0; i < method->stages; i++) {
    basis->value[i] = 1;
    basis->next[i] = 2 * method->c[i] - 1;
    basis->integral[i] = method->c[i];
  }
}

static void basis_advance(const Method *method, Basis *basis) {
  const int k = ++basis->degree;
  basis->whole = 0;
  basis->leading *= (4.0 * k - 2) / k;
  for (int i = 0; i < method->stages; i++) {
    const double before = basis->value[i];
    basis->value[i] = basis->next[i];
    basis->next[i] = ((2 * k + 1) * (2 * method->c[i] - 1) * basis->value[i] - k * before) / (k + 1);
    basis->integral[i] = (basis->next[i] - before) / (4 * k + 2);
  }
}

/* Whether every residual is at most `allowed`. */
typedef bool Assumption(const Method *method, const Basis *basis, double allowed);

static int count_degrees(Assumption *holds, const Method *method, double tolerance, int most) {
  Basis basis;
  basis_start(method, &basis);
  /* The same as the tolerance on c^k, until that becomes too lax to tell anything. */
  while (basis.degree < most && holds(method, &basis, fmin(tolerance * basis.leading, sqrt(tolerance)))) {
    basis_advance(method, &basis);
  }
  return basis.degree;
}

/* Rounding a node moves P_k even where that vanishes, by more as k grows. */
static bool integrates(const double *weights, const Basis *basis, int s, double integral, double allowed) {
  double sum = 0;
  double size = 0;
  for (int j = 0; j < s; j++) {
    sum += weights[j] * basis->value[j];
    size += fabs(weights[j]) * (fabs(basis->value[j]) + basis->degree);
  }
  return fabs(sum - integral) <= allowed + COEFFICIENT_ERROR * size;
}

static bool holds_b(const Method *method, const Basis *basis, double allowed) {
  return integrates(method->b, basis, method->stages, basis->whole, allowed);
}

static bool holds_c(const Method *method, const Basis *basis, double allowed) {
  const int s = method->stages;
  for (int i = 0; i < s; i++) {
    if (!integrates(&method->a[i * s], basis, s, basis->integral[i], allowed)) {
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
    if (!integrates(column, basis, s, method->b[j] * (basis->whole - basis->integral[j]), allowed)) {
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

int assumption_b_sharply(const Method *method, double rise, int p) {
  Basis basis;
  basis_start(method, &basis);
  while (basis.degree < p) {
    basis_advance(method, &basis);
  }
  double miss = -basis.whole;
  for (int i = 0; i < method->stages; i++) {
    miss += method->b[i] * basis.value[i];
  }
  basis_start(method, &basis);
  while (basis.degree < p && holds_b(method, &basis, fabs(miss) / rise)) {
    basis_advance(method, &basis);
  }
  return basis.degree;
}
