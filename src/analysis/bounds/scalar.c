/* Coordinate ascent from several starts.
 *
 * With C_i = <p_i, q_i>, the class is p_i + q_i = delta_i (q_i - p_i) for |delta_i| <= 1, which takes in
 * z_i = infinity. K is a Moebius function of each delta_i, so the best one on the circle is known in closed
 * form. The starts are projections of the bracket's witness onto a plane, and random points. Up to four
 * stages a plane witness is among the best, and the first start mostly ends the search. */
#include "analysis/bounds/scalar.h"

#include <complex.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "numeric/inverse.h"
#include "numeric/real_matrix.h"

enum { MAX_STARTS = 48, MAX_SWEEPS = 2000, SIZE = MAX_STAGES + 1 };

/* In updates of one entry of the transfer matrix. It bounds the time of a search with many stages. */
static const double MAX_WORK = 2e8;

/* A sweep that gains less than this part ends an ascent. */
static const double LEAST_GAIN = 1e-11;

typedef double complex Scalar;

struct ScalarSearch {
  int stages;
  double balance; /* multiplies q, so that delta = 0 is a z of the size that matters */
  double work;
  bool has_met_pole; /* of K, in the class */
  double system[SIZE * SIZE];
  double inverse[SIZE * SIZE];
  double outputs[SIZE * SIZE];
  /* From a change in each p_i + q_i, and y, to each q_i - p_i, and the result. So its last entry is K. */
  double transfer_at_zero[SIZE * SIZE];
  Scalar transfer[SIZE * SIZE];
  Scalar delta[MAX_STAGES];
};

ScalarSearch *scalar_search_new(void) {
  return allocate(1, sizeof(ScalarSearch));
}

/* These avoid the C library's complex functions, whose last bits vary. */
static double square_of(Scalar z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static Scalar quotient(Scalar a, Scalar b) {
  return a * conj(b) / square_of(b);
}

static Scalar direction_of(Scalar z) {
  const double modulus = sqrt(square_of(z));
  return modulus > 0 && modulus < INFINITY ? z / modulus : 1;
}

/* q + sign p. */
static Scalar wave(const ScalarSearch *search, const ProblemClass *problems, double sign, Scalar w,
                   Scalar v) {
  return search->balance * (problems->slope * v + problems->kappa * w) + sign * (w - problems->edge * v);
}

/* False if K has a pole at delta = 0. */
static bool prepare(ScalarSearch *search, const Relation *relation) {
  const int s = relation->stages;
  const int n = s + 1;
  search->stages = s;
  search->work = 0;
  search->has_met_pole = false;
  search->balance = relation_typical_depth(relation) / relation->problems.slope;
  for (int j = 0; j < n; j++) {
    for (int i = 0; i < s; i++) {
      const double v = j < s ? relation->a[i * s + j] : 1;
      search->system[i * n + j] = creal(wave(search, &relation->problems, 1, i == j, v));
      search->outputs[i * n + j] = creal(wave(search, &relation->problems, -1, i == j, v));
    }
    search->system[s * n + j] = j == s;
    search->outputs[s * n + j] = j < s ? relation->b[j] : 1;
  }
  if (!matrix_invert(n, search->system, 0, search->inverse)) {
    return false;
  }
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      search->transfer_at_zero[i * n + j] = real_dot(n, search->outputs + i * n, 1, search->inverse + j, n);
    }
  }
  return true;
}

static double modulus_of_k(const ScalarSearch *search) {
  const int n = search->stages + 1;
  return sqrt(square_of(search->transfer[n * n - 1]));
}

/* The formula of Sherman and Morrison. */
static void move(ScalarSearch *search, int stage, Scalar delta) {
  const int n = search->stages + 1;
  Scalar *transfer = search->transfer;
  const Scalar change = delta - search->delta[stage];
  const Scalar factor = quotient(change, 1 - change * transfer[stage * n + stage]);
  Scalar row[SIZE];
  for (int j = 0; j < n; j++) {
    row[j] = factor * transfer[stage * n + j];
  }
  for (int i = 0; i < n; i++) {
    const Scalar weight = transfer[i * n + stage];
    for (int j = 0; j < n; j++) {
      transfer[i * n + j] += weight * row[j];
    }
  }
  search->delta[stage] = delta;
  search->work += n * n;
}

/* Afresh, and so without the rounding errors of earlier moves. `delta` is not the search's own. */
static double evaluate(ScalarSearch *search, const Scalar *delta) {
  const int n = search->stages + 1;
  for (int i = 0; i < n * n; i++) {
    search->transfer[i] = search->transfer_at_zero[i];
  }
  for (int i = 0; i < search->stages; i++) {
    search->delta[i] = 0;
    move(search, i, delta[i]);
  }
  return modulus_of_k(search);
}

/* K = (alpha + beta delta) / (gamma - g delta) takes the unit circle to a circle. */
static Scalar best_delta(ScalarSearch *search, int stage) {
  const int s = search->stages;
  const int n = s + 1;
  const Scalar *transfer = search->transfer;
  const Scalar now = search->delta[stage];
  const Scalar g = transfer[stage * n + stage];
  const Scalar h = transfer[s * n + stage] * transfer[stage * n + s];
  const Scalar beta = h - g * transfer[s * n + s];
  const Scalar alpha = transfer[s * n + s] - beta * now;
  const Scalar gamma = 1 + g * now;
  const double room = square_of(gamma) - square_of(g);
  if (square_of(h) == 0) {
    return now;
  }
  if (room <= 0) {
    search->has_met_pole = true;
    return now;
  }
  const Scalar centre = (alpha * conj(gamma) + beta * conj(g)) / room;
  const Scalar farthest = centre + sqrt(square_of(h)) / room * direction_of(centre);
  return direction_of((gamma * farthest - alpha) * conj(beta + g * farthest));
}

/* Gives up where, at its pace, it would never pass the best so far. */
static double ascend(ScalarSearch *search, Scalar *delta, double best, double enough) {
  double value = evaluate(search, delta);
  double before = 0;
  for (int sweep = 0; sweep < MAX_SWEEPS && search->work < MAX_WORK; sweep++) {
    const double gain = value - before;
    if (value >= enough || !(gain > LEAST_GAIN * value) || value + MAX_SWEEPS * gain < best) {
      break;
    }
    before = value;
    for (int i = 0; i < search->stages && value < enough; i++) {
      move(search, i, best_delta(search, i));
      value = modulus_of_k(search);
    }
  }
  memcpy(delta, search->delta, (size_t)search->stages * sizeof *delta);
  return evaluate(search, delta);
}

/* Takes a unit axis along the longest of the witness's vectors, once `first` is taken out of them. */
static void longest_axis(const Bracket *bracket, const double *first, double *axis) {
  const int n = bracket->witness.dimension;
  double longest = 0;
  memset(axis, 0, (size_t)n * sizeof *axis);
  for (int i = 0; i <= bracket->relation.stages; i++) {
    const double *vector = bracket->witness.vectors + i * n;
    const double along = first ? real_dot(n, vector, 1, first, 1) : 0;
    double rest[SIZE] = {0};
    for (int k = 0; k < n; k++) {
      rest[k] = first ? vector[k] - along * first[k] : vector[k];
    }
    const double length = sqrt(real_dot(n, rest, 1, rest, 1));
    for (int k = 0; k < n && length > longest; k++) {
      axis[k] = rest[k] / length;
    }
    longest = fmax(longest, length);
  }
}

/* The delta of the witness as seen in the plane of two axes. */
static void project(const ScalarSearch *search, const Bracket *bracket, double axes[2][SIZE], Scalar *delta) {
  const Relation *relation = &bracket->relation;
  const int s = relation->stages;
  const int n = bracket->witness.dimension;
  Scalar x[SIZE];
  for (int i = 0; i <= s; i++) {
    const double *vector = bracket->witness.vectors + i * n;
    x[i] = real_dot(n, vector, 1, axes[0], 1) + real_dot(n, vector, 1, axes[1], 1) * (Scalar)I;
  }
  for (int i = 0; i < s; i++) {
    Scalar v = x[s];
    for (int j = 0; j < s; j++) {
      v += relation->a[i * s + j] * x[j];
    }
    const Scalar out = wave(search, &relation->problems, 1, x[i], v);
    delta[i] = direction_of(out * conj(wave(search, &relation->problems, -1, x[i], v)));
  }
}

static void choose_start(const ScalarSearch *search, const Bracket *bracket, int start, Scalar *delta) {
  Random random = {(uint64_t)start};
  if (bracket->witness.dimension == 0 || start % 2 == 1) {
    for (int i = 0; i < search->stages; i++) {
      const double x = random_uniform(&random, -1, 1);
      delta[i] = direction_of(x + random_uniform(&random, -1, 1) * (Scalar)I);
    }
    return;
  }
  double axes[2][SIZE] = {{0}};
  if (start == 0) {
    longest_axis(bracket, NULL, axes[0]);
    longest_axis(bracket, axes[0], axes[1]);
  } else {
    for (int k = 0; k < 2 * bracket->witness.dimension; k++) {
      axes[k % 2][k / 2] = random_uniform(&random, -1, 1);
    }
  }
  project(search, bracket, axes, delta);
}

double scalar_growth(ScalarSearch *search, const Bracket *bracket) {
  const Reason reason = bracket->reason;
  if (reason == REASON_CONTRACTIVE || reason == REASON_UNCOUPLED || reason == REASON_EXPLICIT_STAGE) {
    return bracket->upper; /* each of these arguments holds for scalars */
  }
  if (reason == REASON_NONE) {
    return NAN; /* what defeats the solver can make K itself 0/0 in rounding */
  }
  if (!prepare(search, &bracket->relation)) {
    return bracket->upper == INFINITY ? INFINITY : NAN;
  }
  const bool is_finite = reason == REASON_MULTIPLIERS;
  const double enough = is_finite ? bracket->upper * (1 - BRACKET_WIDTH / 10) : 2 * BOUND_CEILING;
  double best = 0;
  for (int start = 0; start < MAX_STARTS && best < enough && search->work < MAX_WORK; start++) {
    Scalar delta[MAX_STAGES];
    choose_start(search, bracket, start, delta);
    best = fmax(best, ascend(search, delta, best, enough));
    if (search->has_met_pole && bracket->upper == INFINITY) {
      return INFINITY;
    }
  }
  best = fmin(best, bracket->upper);
  return best > BOUND_CEILING ? INFINITY : best;
}
