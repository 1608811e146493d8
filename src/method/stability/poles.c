/* In w = 1 / z the zeros of Q are the eigenvalues of A: its diagonal if it is triangular. Otherwise they are
 * found together, by the iteration of Ehrlich and Aberth, which unlike LAPACK's has the same bits everywhere.
 */
#include "method/stability/poles.h"

#include <float.h>

enum { SWEEP_LIMIT = 200 };

/* Far enough that rounding does not spoil a cancellation, and no farther. */
static const double POLE_OFFSET = 1e-9;

/* Moves zero i of w^n Q(1 / w), unless rounding hides the polynomial's value there. */
static bool improve(const StabilityPolynomial *q, Complex *zeros, int i) {
  const Complex w = zeros[i];
  const double radius = complex_abs(w);
  Complex value = {1, 0};
  Complex slope = {0, 0};
  double terms = 1;
  for (int k = 1; k <= q->degree; k++) {
    slope = complex_add(complex_multiply(slope, w), value);
    value = complex_add(complex_multiply(value, w), (Complex){q->value[k], 0});
    terms = terms * radius + fabs(q->value[k]);
  }
  if (!(complex_size(value) > 4 * DBL_EPSILON * terms)) {
    return false;
  }
  Complex pull = complex_divide(complex_scale(slope, 1 / terms), complex_scale(value, 1 / terms));
  for (int j = 0; j < q->degree; j++) {
    if (j != i) {
      pull = complex_subtract(pull, complex_divide((Complex){1, 0}, complex_subtract(w, zeros[j])));
    }
  }
  zeros[i] = complex_subtract(w, complex_divide((Complex){1, 0}, pull));
  return true;
}

static void find_zeros(const StabilityPolynomial *q, Complex *zeros) {
  /* The starts wind round the unit circle, by nearly the golden angle, which is symmetric about no axis. */
  static const Complex TURN = {-0.7374, 0.6755};
  Complex start = TURN;
  for (int i = 0; i < q->degree; i++) {
    zeros[i] = start;
    start = complex_multiply(start, TURN);
  }
  bool has_moved = true;
  for (int sweep = 0; has_moved && sweep < SWEEP_LIMIT; sweep++) {
    has_moved = false;
    for (int i = 0; i < q->degree; i++) {
      has_moved |= improve(q, zeros, i);
    }
  }
}

/* Its distinct entries, other than 0. */
static int list_diagonal(const Realization *realization, Complex *zeros) {
  int count = 0;
  for (int i = 0; i < realization->stages; i++) {
    const double entry = realization->rows[i][i];
    bool is_new = entry != 0;
    for (int j = 0; j < count; j++) {
      is_new &= zeros[j].re != entry;
    }
    if (is_new) {
      zeros[count++] = (Complex){entry, 0};
    }
  }
  return count;
}

void find_poles(const StabilityFunction *function, Poles *poles) {
  Complex zeros[MAX_STAGES];
  int count = function->q.degree;
  if (function->realization.is_triangular) {
    count = list_diagonal(&function->realization, zeros);
  } else {
    find_zeros(&function->q, zeros);
  }
  poles->count = 0;
  for (int i = 0; i < count; i++) {
    const Complex w = complex_scale((Complex){zeros[i].re, fabs(zeros[i].im)}, 1 + POLE_OFFSET);
    const double rounding = function->degree * DBL_EPSILON / POLE_OFFSET;
    if (stability_margin(function, (SpherePoint){{1, 0}, w}) < -64 * rounding) {
      poles->w[poles->count++] = w;
    }
  }
}
