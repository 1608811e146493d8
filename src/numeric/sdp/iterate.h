/* The state of the method of method.h, and what it measures at an iterate. */
#pragma once

/* Eight lanes in portable instructions serve only the tests, and unrolled they are slow to compile. */
#if defined(SDP_ORDER) && (LANES < 8 || defined(__AVX512F__))
#define REAL_UNROLLS
#endif

#include "numeric/real_matrix.h"
#include "numeric/sdp/kernel.h"

/* The dual unknowns y are d_0 .. d_(m-1) and then t. Their terms are sym(p_i q_i^T), and then -Out.
 * All but `coefficients` is in the basis in which the primal matrix is the identity. */
typedef struct {
  Real in; /* the witness's In */
  Real mu; /* the mean complementarity */

  SdpShape shape;
  Real *coefficients; /* of the forms, as given */

  Real *witness; /* lower triangular */
  Real *slacks;  /* of the primal constraints */
  Real *y;
  Real *dual; /* the matrix S */

  Real *forms;
  Real *terms;     /* packed: the lower half by rows */
  Real *traces;    /* of the terms */
  Real *residual;  /* packed: In + sum y_i term_i - S */
  Real *whitening; /* lower triangular: the inverse of the Cholesky factor of S */
  Real *inverse;   /* of S */

  Real *whitened; /* the forms p and q times the whitening */
  Real *schur;
  Real *residual_product; /* packed: sym(residual S^-1) */
  Real *target;           /* packed: the primal matrix that a full step would reach if dy were 0 */
  Real *slack_targets;
  Real *dy;
  Real *dslacks;
  Real *dprimal;
  Real *ddual;
  Real *product; /* S^-1 dS, once a direction is found */
  Real *packed;
  Real *work[2];
  Real *scratch; /* 2n */
} Iterate;

REAL_INLINE int order_of(const Iterate *it) {
#if defined(SDP_ORDER)
  (void)it;
  return SDP_ORDER;
#else
  return it->shape.order;
#endif
}

REAL_INLINE int packed_size(const Iterate *it) {
  return order_of(it) * (order_of(it) + 1) / 2;
}

REAL_INLINE int packed_index(int i, int j) {
  return i * (i + 1) / 2 + j;
}

REAL_INLINE int form_count(const Iterate *it) {
  return 2 * it->shape.constraints + it->shape.outputs;
}

static void lay_out(Iterate *it, SdpWorkspace *workspace) {
  const int n = order_of(it);
  const int duals = it->shape.constraints + 1;
  const int forms = form_count(it) * n;
  const int packed = packed_size(it);
  const struct {
    Real **array;
    int size;
  } parts[] = {
      {&it->coefficients, forms},
      {&it->witness, n * n},
      {&it->slacks, duals},
      {&it->y, duals},
      {&it->dual, n * n},
      {&it->forms, forms},
      {&it->terms, duals * packed},
      {&it->traces, duals},
      {&it->residual, packed},
      {&it->whitening, n * n},
      {&it->inverse, n * n},
      {&it->whitened, forms},
      {&it->schur, duals * duals},
      {&it->residual_product, packed},
      {&it->target, packed},
      {&it->slack_targets, duals},
      {&it->dy, duals},
      {&it->dslacks, duals},
      {&it->dprimal, n * n},
      {&it->ddual, n * n},
      {&it->packed, packed},
      {&it->product, n * n},
      {&it->work[0], n * n},
      {&it->work[1], n * n},
      {&it->scratch, 2 * n},
  };
  enum { PARTS = sizeof parts / sizeof parts[0] };
  size_t total = 0;
  for (int part = 0; part < PARTS; part++) {
    total += (size_t)parts[part].size;
  }
  Real *next = sdp_reserve(workspace, total * sizeof(Real));
  for (int part = 0; part < PARTS; part++) {
    *parts[part].array = next;
    next += parts[part].size;
  }
}

REAL_INLINE void unpack(int n, const Real *restrict packed, Real *restrict full) {
  UNROLLED
  for (int i = 0; i < n; i++) {
    UNROLLED
    for (int j = 0; j <= i; j++) {
      full[i * n + j] = full[j * n + i] = packed[packed_index(i, j)];
    }
  }
}

/* Adds weight x x^T, of which only the first `length` entries are read and not zero. */
REAL_INLINE void add_square(int n, int length, double weight, const Real *restrict x, Real *restrict packed) {
  UNROLLED
  for (int i = 0; i < n; i++) {
    if (i < length) {
      const Real scaled = weight * x[i];
      UNROLLED
      for (int j = 0; j <= i; j++) {
        packed[packed_index(i, j)] += scaled * x[j];
      }
    }
  }
}

/* base + sum weights[k] term_k. `sum` may be `base`. Two terms a pass halve the stores. */
static void add_terms(const Iterate *it, const Real *base, const Real *restrict weights, Real *sum) {
  const int size = packed_size(it);
  const int last = it->shape.constraints;
  for (int k = 0; k <= last; k += 2, base = sum) {
    const Real *first = it->terms + k * size;
    const Real *second = k < last ? first + size : first;
    const Real first_weight = weights[k];
    const Real second_weight = k < last ? weights[k + 1] : real_all(0);
    UNROLLED
    for (int i = 0; i < size; i++) {
      sum[i] = base[i] + (first_weight * first[i] + second_weight * second[i]);
    }
  }
}

REAL_INLINE Real packed_trace(int n, const Real *packed) {
  Real sum = packed[0];
  UNROLLED
  for (int i = 1; i < n; i++) {
    sum += packed[packed_index(i, i)];
  }
  return sum;
}

/* Forming these afresh from the witness keeps rounding errors from adding up. */
static void form_terms(Iterate *it) {
  const int n = order_of(it);
  const int m = it->shape.constraints;
  for (int k = 0; k < form_count(it); k++) {
    real_times_lower(n, it->coefficients + k * n, it->witness, it->forms + k * n);
  }
  for (int k = 0; k < m; k++) {
    const Real *restrict p = it->forms + 2 * k * n;
    const Real *restrict q = p + n;
    Real *restrict term = it->terms + k * packed_size(it);
    UNROLLED
    for (int i = 0; i < n; i++) {
      UNROLLED
      for (int j = 0; j <= i; j++) {
        term[packed_index(i, j)] = i == j ? p[i] * q[i] : 0.5 * (p[i] * q[j] + q[i] * p[j]);
      }
    }
  }
  Real *minus_out = it->terms + m * packed_size(it);
  for (int i = 0; i < packed_size(it); i++) {
    minus_out[i] = real_all(0);
  }
  for (int k = 2 * m; k < form_count(it); k++) {
    add_square(n, n, -1, it->forms + k * n, minus_out);
  }
  for (int k = 0; k <= m; k++) {
    it->traces[k] = packed_trace(n, it->terms + k * packed_size(it));
  }
}

static void form_residual(Iterate *it) {
  const int n = order_of(it);
  UNROLLED
  for (int i = 0; i < n; i++) {
    UNROLLED
    for (int j = 0; j <= i; j++) {
      it->residual[packed_index(i, j)] = -it->dual[i * n + j];
    }
  }
  it->in = real_all(0);
  for (int k = n - it->shape.inputs; k < n; k++) {
    const Real *input = it->witness + k * n;
    add_square(n, k + 1, 1, input, it->residual);
    it->in += real_dot(n, input, 1, input, 1);
  }
  add_terms(it, it->residual, it->y, it->residual);
}

/* False where rounding has cost S its definiteness. */
static Mask invert_dual(Iterate *it) {
  const int n = order_of(it);
  const int m = it->shape.constraints;
  const Mask is_definite = real_cholesky(n, it->dual, it->whitening, it->scratch);
  real_invert_lower(n, it->whitening, it->scratch);
  real_lower_gram(n, it->whitening, it->inverse);
  it->mu = (real_trace(n, it->dual) + real_dot(m, it->slacks, 1, it->y, 1)) * (1.0 / (n + m));
  return is_definite;
}

static Mask is_primal_feasible(const Iterate *it) {
  Mask is_feasible = it->in > 0;
  for (int k = 0; k < it->shape.constraints; k++) {
    is_feasible &= it->traces[k] < -0.25 * it->slacks[k];
  }
  return is_feasible;
}

/* Whether the residual is too small to undo the definiteness of S. */
static Mask is_dual_feasible(const Iterate *it) {
  const Real square = real_dot(packed_size(it), it->residual, 1, it->residual, 1);
  const Real inverse_norm = real_trace(order_of(it), it->inverse);
  return square * inverse_norm * inverse_norm < 0.25;
}

/* Whether the witness meets every constraint, with room to spare, once its inputs are zero. */
static Mask is_unbounded(const Iterate *it) {
  static const double ROOM = 1e-10;
  const int n = order_of(it);
  const int others = n - it->shape.inputs;
  Mask holds = real_all(others) > 0;
  for (int k = 0; k < it->shape.constraints && real_any(holds); k++) {
    const Real *coefficients = it->coefficients + 2 * k * n;
    Real sum = real_all(0);
    for (int j = 0; j < others; j++) {
      const Real p = real_dot(others - j, coefficients + j, 1, it->witness + j * n + j, n);
      const Real q = real_dot(others - j, coefficients + n + j, 1, it->witness + j * n + j, n);
      sum += p * q + ROOM * (p * p + q * q);
    }
    holds &= sum < 0;
  }
  return holds;
}
