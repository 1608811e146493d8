/* The interior-point method behind sdp.h, for any Real (real.h). A file that includes this defines
 * SDP_KERNEL, the name of its build, and may fix the order as SDP_ORDER.
 *
 * It is the infeasible primal-dual method with the direction of Helmberg, Rendl, Vanderbei and Wolkowicz ("An
 * interior-point method for semidefinite programming") and the corrector of Mehrotra ("On the implementation
 * of a primal-dual interior point method"). The primal matrix X, the Gram matrix of the witness, is never
 * formed. Each step changes the basis so that X = I. Near the central path S is then well conditioned too,
 * and the witness has the accuracy of a factor of X, which is twice the digits of X itself. */
#pragma once

#include "numeric/sdp/direction.h"
#include "numeric/sdp/step.h"

enum { MAX_ITERATIONS = 120 }; /* most take about 10; a bound on the very edge of being finite takes 70 */

/* The first mu over In, and the least cosine for which a constraint counts as met at the start. These and the
 * next were chosen for the fewest iterations on random tableaus. */
static const double START_MU = 0.3;
static const double START_ROOM = 0.01;

/* The part of the way to the boundary that a step goes. */
static const double LEAST_PART = 0.88;
static const double MOST_PART = 0.998;

/* The centring parameter, as a polynomial in what the predictor falls short by. */
static const double SIGMA[] = {0.005, 0.12, 0.6};

/* Times the gap sought and In: below it, rounding is what holds a lane up. */
static const double FUTILE_MU = 1e-4 * REAL_EPSILON / DBL_EPSILON;

typedef struct {
  Real primal, dual;
} Steps;

static void load(Iterate *it, const SdpProgram *program, int lane) {
  const int n = order_of(it);
  for (int i = 0; i < form_count(it) * n; i++) {
    REAL_LANE(it->coefficients[i], lane) = program->forms[i];
  }
  for (int i = 0; i < n * n; i++) {
    REAL_LANE(it->witness[i], lane) = program->witness[i];
  }
}

static void store(const Iterate *it, SdpOutcome outcome, int lane, SdpProgram *program) {
  const int n = order_of(it);
  const int m = it->shape.constraints;
  for (int i = 0; i < n * n; i++) {
    program->witness[i] = (double)REAL_LANE(it->witness[i], lane);
  }
  for (int k = 0; k < m; k++) {
    program->multipliers[k] = (double)REAL_LANE(it->y[k], lane);
  }
  program->t = (double)REAL_LANE(it->y[m], lane);
  program->outcome = outcome;
}

/* Scales the witness to Out = 1, and puts the dual unknowns on the central path beside it. */
static void start(Iterate *it) {
  const int n = order_of(it);
  const int m = it->shape.constraints;
  form_terms(it);
  const Real scale = 1 / real_sqrt(-it->traces[m]);
  Real in = real_all(0);
  for (int i = 0; i < n * n; i++) {
    it->witness[i] *= scale;
    if (i >= (n - it->shape.inputs) * n) {
      in += it->witness[i] * it->witness[i];
    }
  }
  form_terms(it);
  const Real mu = START_MU * in;
  for (int k = 0; k < m; k++) {
    const Real *p = it->forms + 2 * k * n;
    const Real size = real_sqrt(real_dot(n, p, 1, p, 1) * real_dot(n, p + n, 1, p + n, 1));
    it->slacks[k] = real_select(it->traces[k] < -START_ROOM * size, -it->traces[k], size);
    it->y[k] = mu / it->slacks[k];
  }
  it->y[m] = real_all(0);
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      it->dual[i * n + j] = i == j ? mu : real_all(0);
    }
  }
}

/* The longest steps, up to 1, that go no more than the given part of the way to the boundary. */
static Steps longest_steps(const Iterate *it, Real part) {
  const int n = order_of(it);
  Real primal = part;
  Real dual = part;
  for (int k = 0; k < it->shape.constraints; k++) {
    primal = real_max(primal, -it->dslacks[k] / it->slacks[k]);
    dual = real_max(dual, -it->dy[k] / it->y[k]);
  }
  Real *half = it->work[0];
  Real *direction = it->work[1];
  for (int i = 0; i < n; i++) {
    real_lower_times(n, it->whitening, it->ddual + i * n, half + i * n);
  }
  UNROLLED
  for (int i = 0; i < n; i++) {
    UNROLLED
    for (int j = 0; j <= i; j++) {
      direction[i * n + j] = real_dot(j + 1, it->whitening + j * n, 1, half + i, n);
    }
  }
  dual = step_limit(n, direction, dual, it->scratch);
  UNROLLED
  for (int i = 0; i < n * n; i++) {
    direction[i] = it->dprimal[i];
  }
  primal = step_limit(n, direction, primal, it->scratch);
  return (Steps){part / primal, part / dual};
}

/* Takes the steps, and changes the basis by the Cholesky factor l of the new primal matrix. Where that
 * fails, the witness and y stay as they were. */
static Mask advance(Iterate *it, Steps steps) {
  const int n = order_of(it);
  const int m = it->shape.constraints;
  Real *l = it->work[0];
  Real *half = it->work[1];
  UNROLLED
  for (int i = 0; i < n; i++) {
    UNROLLED
    for (int j = 0; j <= i; j++) {
      const Real entry = steps.primal * it->dprimal[i * n + j];
      l[i * n + j] = i == j ? 1 + entry : entry;
      it->dual[i * n + j] += steps.dual * it->ddual[i * n + j];
      it->dual[j * n + i] = it->dual[i * n + j];
    }
  }
  const Mask is_sound = real_cholesky(n, l, l, it->scratch) & (steps.dual > 0);
  for (int i = 0; i < n; i++) {
    real_times_lower(n, it->dual + i * n, l, half + i * n);
  }
  UNROLLED
  for (int i = 0; i < n; i++) {
    Real *row = it->witness + i * n;
    UNROLLED
    for (int j = 0; j <= i; j++) {
      it->dual[i * n + j] = real_dot(n - i, l + i * n + i, n, half + i * n + j, n);
      it->dual[j * n + i] = it->dual[i * n + j];
      row[j] = real_select(is_sound, real_dot(i + 1 - j, row + j, 1, l + j * n + j, n), row[j]);
    }
  }
  for (int k = 0; k <= m; k++) {
    it->y[k] = real_select(is_sound, it->y[k] + steps.dual * it->dy[k], it->y[k]);
  }
  form_terms(it);
  for (int k = 0; k < m; k++) { /* once a constraint is well met, its slack is the true one */
    const Real slack = it->slacks[k] + steps.primal * it->dslacks[k];
    it->slacks[k] = real_select(-it->traces[k] > 0.5 * slack, -it->traces[k], slack);
  }
  return is_sound;
}

/* The predictor's dX has eigenvalues l with l(1 + l) near those of the second-order term. So that term's size
 * tells how far the predictor could go, without a search for its step. */
static Mask take_step(Iterate *it) {
  prepare_directions(it);
  predict(it);
  const Real reach = 1 / (0.5 + real_sqrt(0.25 + cancel_second_order(it)));
  const Real shortfall = 1 - reach;
  correct(it, (SIGMA[0] + shortfall * (SIGMA[1] + shortfall * SIGMA[2])) * it->mu);
  return advance(it, longest_steps(it, LEAST_PART + (MOST_PART - LEAST_PART) * reach));
}

/* Stores the programs that end here, and returns those that go on. Bit k of `open` stands for lane k. A lane
 * that has ended is carried along, and is never read again. */
static unsigned retire(const Iterate *it, SdpGoal goal, Mask can_go_on, SdpProgram *programs, unsigned open) {
  const Real out = -it->traces[it->shape.constraints];
  const Real t = it->y[it->shape.constraints];
  const Mask is_feasible = is_primal_feasible(it);
  const Mask is_closed = is_feasible & is_dual_feasible(it) & (it->in < (1 + goal.gap) * t * out);
  const Mask is_huge = is_feasible & (out > goal.ceiling * it->in);
  const Mask has_no_bound = is_unbounded(it);
  for (int lane = 0; lane < REAL_WIDTH; lane++) {
    const SdpOutcome outcome = REAL_LANE(has_no_bound, lane) ? SDP_UNBOUNDED
                               : REAL_LANE(is_huge, lane)    ? SDP_HUGE
                               : REAL_LANE(is_closed, lane)  ? SDP_CLOSED
                                                             : SDP_STALLED;
    if ((open >> lane & 1U) && (outcome != SDP_STALLED || !REAL_LANE(can_go_on, lane))) {
      store(it, outcome, lane, &programs[lane]);
      open &= ~(1U << lane);
    }
  }
  return open;
}

static void solve_side_by_side(Iterate *it, SdpGoal goal, SdpProgram *programs, int count) {
  for (int lane = 0; lane < REAL_WIDTH; lane++) {
    load(it, &programs[lane < count ? lane : 0], lane);
  }
  start(it);
  unsigned open = (1U << count) - 1;
  Mask is_sound = it->y[0] > 0;
  for (int iteration = 0;; iteration++) {
    form_residual(it);
    is_sound &= invert_dual(it);
    is_sound &= it->mu > FUTILE_MU * goal.gap * it->in;
    is_sound &= real_all(iteration) < MAX_ITERATIONS;
    open = retire(it, goal, is_sound, programs, open);
    if (!open) {
      return;
    }
    is_sound = take_step(it);
  }
}

void SDP_KERNEL(SdpShape shape, SdpGoal goal, SdpProgram *programs, int count, SdpWorkspace *workspace) {
  Iterate it = {.shape = shape};
  lay_out(&it, workspace);
  for (int first = 0; first < count; first += REAL_WIDTH) {
    solve_side_by_side(&it, goal, programs + first, count - first < REAL_WIDTH ? count - first : REAL_WIDTH);
  }
}
