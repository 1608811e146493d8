/* From a method to P(z) = det(I - zA + z 1 b^T) and Q(z) = det(I - zA).
 *
 * Which coefficients are zero decides the degrees, L-stability and the behaviour at the origin, and rounding
 * leaves none of them exactly zero. So they are computed again from matrices that are disturbed by the
 * tolerance, in fixed pseudo-random ways. A coefficient that moves by more than its size is zero. */
#include "base/random.h"
#include "method/reduce.h"
#include "method/stability/expand.h"

enum { DISTURBANCES = 2 };

static const double AMPLIFICATION_LIMIT = 1e9; /* beyond it, rounding alone takes the seventh digit */
static const double COEFFICIENT_LIMIT = 1e120; /* their squares, times binomials, must not overflow */

/* The method without the unused stages and the negligible entries. A rational pair has the stability
 * function 1 + z / (1 + gamma z), as has the one-stage tableau with a = -gamma. */
static void simplify(const Method *method, double tolerance, Method *simple) {
  if (method->kind == METHOD_RRK) {
    simple->stages = 1;
    simple->a[0] = (method->beta - 1) * method->alpha;
    simple->b[0] = 1;
  } else {
    method_reduce(method, tolerance, simple);
  }
  for (int k = 0; k < simple->stages * simple->stages; k++) {
    simple->a[k] = fabs(simple->a[k]) <= tolerance ? 0 : simple->a[k];
  }
}

/* Rotates rows and columns i and i + 1 of the bordered matrix, so that entry (i, column) vanishes. */
static void rotate(Realization *realization, int i, int column) {
  double *upper = realization->rows[i];
  double *lower = realization->rows[i + 1];
  if (upper[column] == 0) {
    return;
  }
  const Complex pivot = {lower[column], upper[column]};
  const Complex tame = {pivot.re / complex_size(pivot), pivot.im / complex_size(pivot)};
  const Complex turn = complex_scale(tame, 1 / complex_abs(tame));
  for (int k = 0; k <= column; k++) {
    const Complex turned = complex_multiply((Complex){upper[k], lower[k]}, turn);
    upper[k] = turned.re;
    lower[k] = turned.im;
  }
  for (int k = 0; k <= realization->stages; k++) {
    double *row = realization->rows[k];
    const Complex turned = complex_multiply((Complex){row[i], row[i + 1]}, turn);
    row[i] = turned.re;
    row[i + 1] = turned.im;
  }
}

/* Turns [A 1; b 0] until A is lower Hessenberg and 1 lies along the last axis. Then A - 1 b^T differs from A
 * in its last row alone, which takes the place of b. */
static void to_hessenberg(Realization *realization) {
  const int s = realization->stages;
  for (int column = s; column >= 2; column--) {
    for (int i = 0; i + 2 <= column; i++) {
      rotate(realization, i, column);
    }
  }
  const double *last = realization->rows[s - 1];
  for (int j = 0; j < s; j++) {
    realization->rows[s][j] = last[j] - last[s] * realization->rows[s][j];
  }
}

static void realize(const Method *method, Realization *realization) {
  const int s = method->stages;
  int order[MAX_STAGES];
  realization->stages = s;
  realization->is_triangular = method_triangular_order(method, order);
  for (int i = 0; !realization->is_triangular && i < s; i++) {
    order[i] = i;
  }
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < s; j++) {
      realization->rows[i][j] = method->a[order[i] * s + order[j]];
    }
    realization->rows[i][s] = 1;
    realization->rows[s][i] = method->b[order[i]];
  }
  realization->rows[s][s] = 0;
  if (!realization->is_triangular) {
    to_hessenberg(realization);
  }
}

/* How many entries of row i the recurrences read. */
static int row_length(const Realization *realization, int i) {
  const int length = i + (realization->is_triangular ? 1 : 2);
  return length < realization->stages ? length : realization->stages;
}

static double largest_entry(const Realization *realization) {
  double largest = 0;
  for (int i = 0; i <= realization->stages; i++) {
    for (int j = 0; j < row_length(realization, i); j++) {
      largest = fabs(realization->rows[i][j]) > largest ? fabs(realization->rows[i][j]) : largest;
    }
  }
  return largest;
}

/* Multiplies the unit by 2^exponent. That rounds nothing. */
static void rescale_matrix(StabilityFunction *function, int exponent) {
  const double factor = ldexp(1, exponent);
  Realization *realization = &function->realization;
  function->unit *= factor;
  for (int i = 0; i <= realization->stages; i++) {
    for (int j = 0; j < row_length(realization, i); j++) {
      realization->rows[i][j] *= factor;
    }
  }
}

static void rescale_polynomial(StabilityPolynomial *polynomial, int degree, int exponent) {
  for (int k = 1; k <= degree; k++) {
    polynomial->value[k] = ldexp(polynomial->value[k], k * exponent);
    polynomial->doubt[k] = ldexp(polynomial->doubt[k], k * exponent);
  }
}

/* A triangular matrix keeps its zeros. The rotations of any other have mixed its entries, which are near 1 by
 * now, so each moves by the tolerance itself. */
static void disturb(const Realization *realization, double tolerance, Random *random,
                    Realization *disturbed) {
  disturbed->stages = realization->stages;
  disturbed->is_triangular = realization->is_triangular;
  for (int i = 0; i <= realization->stages; i++) {
    for (int j = 0; j < row_length(realization, i); j++) {
      const double entry = realization->rows[i][j];
      const double size = realization->is_triangular ? entry : 1;
      disturbed->rows[i][j] = entry + size * random_uniform(random, -tolerance, tolerance);
    }
  }
}

static void find_coefficients(StabilityFunction *function, double tolerance) {
  static const Arc POWERS = {{{0, 0}, {1, 0}}, {{1, 0}, {0, 0}}};
  const int terms = function->realization.stages + 1;
  Expansion expansion;
  expand_realization(&function->realization, POWERS, terms, &expansion);
  for (int k = 0; k < terms; k++) {
    function->p.value[k] = expansion.p[k].re;
    function->q.value[k] = expansion.q[k].re;
    function->p.doubt[k] = tolerance * fabs(expansion.p[k].re);
    function->q.doubt[k] = tolerance * fabs(expansion.q[k].re);
  }
  Random random = {0};
  for (int trial = 0; trial < DISTURBANCES; trial++) {
    Realization disturbed;
    disturb(&function->realization, tolerance, &random, &disturbed);
    expand_realization(&disturbed, POWERS, terms, &expansion);
    for (int k = 0; k < terms; k++) {
      function->p.doubt[k] += fabs(expansion.p[k].re - function->p.value[k]);
      function->q.doubt[k] += fabs(expansion.q[k].re - function->q.value[k]);
    }
  }
}

static void find_degree(StabilityPolynomial *polynomial, int stages) {
  int k = stages;
  for (; k > 0 && fabs(polynomial->value[k]) <= polynomial->doubt[k]; k--) {
    polynomial->value[k] = 0;
  }
  polynomial->degree = k;
}

/* Makes |R| exactly 1 at infinity, if it is so within the doubts. */
static void settle_infinity(StabilityFunction *function) {
  const int n = function->degree;
  double *p = &function->p.value[n];
  const double q = function->q.value[n];
  if (function->p.degree == function->q.degree &&
      fabs(fabs(*p) - fabs(q)) <= function->p.doubt[n] + function->q.doubt[n]) {
    *p = copysign(q, *p);
  }
}

static double coefficient_size(const StabilityFunction *function, int k) {
  return fabs(function->p.value[k]) + fabs(function->q.value[k]);
}

/* Whether each coefficient is in range, and moves little beside its own size or that of its neighbours. */
static bool has_enough_digits(const StabilityFunction *function, double tolerance) {
  double size = 0;
  double doubt = 0;
  for (int k = 0; k <= function->realization.stages; k++) {
    size += coefficient_size(function, k);
    doubt += function->p.doubt[k] + function->q.doubt[k];
  }
  return size < COEFFICIENT_LIMIT && doubt <= AMPLIFICATION_LIMIT * tolerance * size;
}

/* Every explicit method with as many stages as its order has the same R. Making that exact gives a family of
 * them the same fields at every point, where rounding would draw a pattern of its own. */
static void recognize_taylor(StabilityFunction *function, double tolerance) {
  const int n = function->degree;
  if (function->q.degree > 0 || n > LOW_DEGREE) {
    return;
  }
  double taylor[LOW_DEGREE + 1] = {1};
  for (int k = 1; k <= n; k++) {
    taylor[k] = taylor[k - 1] * function->unit / k;
    if (fabs(function->p.value[k] - taylor[k]) > function->p.doubt[k]) {
      return;
    }
  }
  for (int k = 0; k <= n; k++) {
    function->p.value[k] = taylor[k];
    function->p.doubt[k] = tolerance * taylor[k];
    function->q.doubt[k] = tolerance * function->q.value[k];
  }
  function->is_taylor = true;
}

/* Chooses the unit in which the leading coefficient is nearest to 1. */
static void balance(StabilityFunction *function) {
  const int n = function->degree;
  const int exponent = n == 0 ? 0 : (int)floor(0.5 - logb(coefficient_size(function, n)) / n);
  rescale_matrix(function, exponent);
  rescale_polynomial(&function->p, function->realization.stages, exponent);
  rescale_polynomial(&function->q, function->realization.stages, exponent);
}

void stability_function(const Method *method, double tolerance, StabilityFunction *function) {
  tolerance = tolerance < COEFFICIENT_ERROR ? COEFFICIENT_ERROR : tolerance;
  Method simple;
  simplify(method, tolerance, &simple);
  realize(&simple, &function->realization);
  function->is_known = false;
  function->is_taylor = false;
  function->unit = 1;
  const double largest = largest_entry(&function->realization);
  if (!(largest < COEFFICIENT_LIMIT && tolerance < 1)) {
    return;
  }
  rescale_matrix(function, largest > 0 ? -ilogb(largest) : 0);
  find_coefficients(function, tolerance);
  find_degree(&function->p, simple.stages);
  find_degree(&function->q, simple.stages);
  function->degree = function->p.degree > function->q.degree ? function->p.degree : function->q.degree;
  if (!isfinite(coefficient_size(function, function->degree))) {
    return;
  }
  settle_infinity(function);
  balance(function);
  function->is_known = has_enough_digits(function, tolerance);
  function->slack = tolerance * (function->degree + 1) * (function->degree + 1);
  function->drift = tolerance * largest * function->unit;
  recognize_taylor(function, tolerance);
}

double stability_at_infinity(const StabilityFunction *function) {
  if (!function->is_known) {
    return NAN;
  }
  if (function->p.degree != function->q.degree) {
    return function->p.degree < function->q.degree ? 0 : INFINITY;
  }
  const double limit = function->p.value[function->degree] / function->q.value[function->degree];
  return fabs(limit * limit - 1) <= function->slack ? copysign(1, limit) : limit;
}
