/* Nelder and Mead's simplex method, from NLopt, restarted until it gains no more.
 *
 * A simplex collapses onto a kink or a constraint's boundary and stalls there, short of the maximum. So each
 * round starts a new one at the best point, turned at random and of another size. A trial point outside the
 * box is moved onto it, so that a maximum on the edge is met exactly. */
#include "view/best/maximize.h"

#include <float.h>
#include <nlopt.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"

enum {
  SIZES = 4,               /* of simplex, taken in turn */
  IDLE_ROUNDS = 2 * SIZES, /* without a gain, after which the ascent ends */
  ROUND_EVALUATIONS = 200, /* times the dimensions squared */
};

#define SIZE_RATIO 0.03
#define LEAST_GAIN 1e-12 /* relative */
#define LEAST_MOVE 1e-13

/* The simplex works in y, which stands for x = origin + the sum of y_k axes[k]. */
typedef struct {
  Ascent *ascent;
  double origin[MAX_PARAMETERS];
  double axes[MAX_PARAMETERS][MAX_PARAMETERS];
} Frame;

static double loss(unsigned count, const double *y, double *gradient, void *context) {
  (void)gradient;
  const Frame *frame = context;
  Ascent *ascent = frame->ascent;
  double x[MAX_PARAMETERS];
  double outside = 0;
  for (unsigned i = 0; i < count; i++) {
    double free_x = frame->origin[i];
    for (unsigned k = 0; k < count; k++) {
      free_x += y[k] * frame->axes[k][i];
    }
    x[i] = fmin(fmax(free_x, 0), 1);
    outside += fabs(free_x - x[i]);
  }
  ascent->budget -= ascent->budget > 0;
  const double value = ascent->function(ascent->context, x);
  if (value > ascent->value) {
    ascent->value = value;
    memcpy(ascent->x, x, count * sizeof *x);
  }
  /* Without the penalty the loss would be flat outside the box, and the simplex would never shrink. */
  return isfinite(value) ? outside * fabs(value) - value : DBL_MAX;
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

/* Random orthonormal axes, by Gram and Schmidt's process, stretched by the steps. */
static void turn_frame(Frame *frame, Random *random) {
  const int n = frame->ascent->dimensions;
  for (int k = 0; k < n; k++) {
    double *axis = frame->axes[k];
    for (int i = 0; i < n; i++) {
      axis[i] = random_uniform(random, -1, 1);
    }
    for (int earlier = 0; earlier < k; earlier++) {
      const double along = dot(axis, frame->axes[earlier], n);
      for (int i = 0; i < n; i++) {
        axis[i] -= along * frame->axes[earlier][i];
      }
    }
    const double length = sqrt(dot(axis, axis, n));
    for (int i = 0; i < n; i++) {
      axis[i] /= length;
    }
  }
  for (int k = 0; k < n * n; k++) {
    frame->axes[k / n][k % n] *= frame->ascent->steps[k % n];
  }
}

/* However NLopt ends, the best point that it tried stands. */
static void run_simplex(Ascent *ascent, double size, Random *random) {
  const int n = ascent->dimensions;
  Frame frame = {.ascent = ascent};
  memcpy(frame.origin, ascent->x, sizeof frame.origin);
  turn_frame(&frame, random);

  nlopt_opt simplex = nlopt_create(NLOPT_LN_NELDERMEAD, (unsigned)n);
  nlopt_set_min_objective(simplex, loss, &frame);
  nlopt_set_initial_step1(simplex, size);
  nlopt_set_xtol_abs1(simplex, LEAST_MOVE);
  nlopt_set_maxeval(simplex, (int)smaller(ascent->budget, (size_t)(ROUND_EVALUATIONS * n * n)));
  double y[MAX_PARAMETERS] = {0};
  double least_loss = 0;
  nlopt_optimize(simplex, y, &least_loss);
  nlopt_destroy(simplex);
}

bool maximize(Ascent *ascent) {
  Random random = {0};
  for (int round = 0, idle = 0; idle < IDLE_ROUNDS && ascent->value < INFINITY; round++) {
    if (ascent->budget == 0) {
      return false;
    }
    const double before = ascent->value;
    run_simplex(ascent, pow(SIZE_RATIO, round % SIZES), &random);
    idle = ascent->value - before > LEAST_GAIN * fabs(ascent->value) ? 0 : idle + 1;
  }
  return true;
}
