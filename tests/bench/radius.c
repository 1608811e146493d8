/* The radius kernel against a C loop over LAPACK's dsyev, on tableaus with positive weights. */
#include <stdio.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "numeric/isa.h"
#include "numeric/radius/radius.h"

enum { POINTS = 1024, MOST_STAGES = 16, ROUNDS = 9 };

#define ROUND_SECONDS 2e-3
#define AGREEMENT 1e-12

typedef struct {
  double coefficients[MOST_STAGES * (MOST_STAGES + 1)][POINTS];
  Column columns[MOST_STAGES * (MOST_STAGES + 1)];
  uint32_t points[POINTS];
  double r[POINTS], rho[POINTS], expected[POINTS];
  RadiusBatch batch;
} Sample;

/* Unrelated tableaus, which is harder on the lanes than the neighbours in a survey are. */
static void draw(Sample *sample, int s, bool is_explicit) {
  static const double ZERO = 0;
  static const double TOLERANCE = 1e-12;
  Random random = {(uint64_t)s};
  for (int entry = 0; entry < s * (s + 1); entry++) {
    const bool is_weight = entry >= s * s;
    for (uint32_t point = 0; point < POINTS; point++) {
      sample->coefficients[entry][point] = random_uniform(&random, is_weight ? 0.1 : -1, 2) / s;
      sample->points[point] = point;
    }
    const bool is_zero = is_explicit && !is_weight && entry % s >= entry / s;
    sample->columns[entry] = is_zero ? (Column){&ZERO, 0} : (Column){sample->coefficients[entry], 1};
  }
  sample->batch =
      (RadiusBatch){s, sample->columns, sample->columns + s * s, {&TOLERANCE, 0}, sample->r, sample->rho};
}

/* In the fastest of several rounds. */
static double nanoseconds_a_point(const Sample *sample, bool by_lapack) {
  double least = INFINITY;
  for (int round = 0; round < ROUNDS; round++) {
    const double start = clock_thread_seconds();
    double elapsed = 0;
    int calls = 0;
    for (; elapsed < ROUND_SECONDS; calls++) {
      if (by_lapack) {
        radius_solve_lapack(&sample->batch, sample->points, POINTS);
      } else {
        radius_solve(&sample->batch, sample->points, POINTS);
      }
      elapsed = clock_thread_seconds() - start;
    }
    least = fmin(least, 1e9 * elapsed / calls / POINTS);
  }
  return least;
}

static bool compare(Sample *sample, int s, bool is_explicit) {
  draw(sample, s, is_explicit);
  sample->batch.rho = sample->expected;
  const double peer = nanoseconds_a_point(sample, true);
  sample->batch.rho = sample->rho;
  const double ours = nanoseconds_a_point(sample, false);
  printf("radius kernel, %d stages, %s, %s: ours %.1f ns, dsyev %.0f ns, ratio %.1f\n", s,
         is_explicit ? "explicit" : "implicit", isa_name(isa_current()), ours, peer, peer / ours);
  for (int point = 0; point < POINTS; point++) {
    if (!(fabs(sample->rho[point] - sample->expected[point]) <= AGREEMENT)) {
      printf("rho is %.17g, but %.17g by dsyev\n", sample->rho[point], sample->expected[point]);
      return false;
    }
  }
  return true;
}

int main(void) {
  Sample *sample = allocate_aligned(1, sizeof *sample);
  const Isa fastest = isa_current();
  bool agrees = compare(sample, 4, true) && compare(sample, 4, false);
  for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
    if (isa != fastest && isa != ISA_WIDE && isa_is_supported(isa)) {
      isa_select(isa);
      agrees = compare(sample, 4, true) && agrees;
    }
  }
  isa_select(fastest);
  for (int s = 2; s <= MOST_STAGES; s++) {
    agrees = (s == 4 || compare(sample, s, true)) && agrees;
  }
  free(sample);
  return agrees ? EXIT_SUCCESS : EXIT_FAILURE;
}
