/* The analysis bsi, with both checks, against DSDP's bare answer to the same programs.
 *
 * The family has Gauss's three nodes and weights, and A = W X W^T B in the W-transformation of Hairer and
 * Wanner, with X_33 and X_32 = -X_23 as its parameters. Every member is algebraically stable and of order 4
 * or more. */
#include <stdio.h>

#include "analysis/bounds/bracket.h"
#include "analysis/registry.h"
#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "numeric/isa.h"
#include "support/dsdp_peer.h"

enum { STAGES = 3, POINTS = 256, CALL = 64, BOUNDS = 2, ROUNDS = 9, PEER_ROUNDS = 3 };

#define AGREEMENT 1e-6 /* on t = 1/bound^2, in which DSDP measures its gap */

typedef struct {
  double coefficients[STAGES * (STAGES + 2)][POINTS];
  Column columns[STAGES * (STAGES + 2)];
  MethodBatch methods;
  uint32_t points[POINTS];
  uint16_t notes[POINTS];
  double fields[2 * BOUNDS][POINTS];
  double expected[BOUNDS][POINTS];
  Method method;
} Sample;

/* Unrelated members, which is harder on the lanes than the neighbours in a survey are. */
static void draw(Sample *sample) {
  const double c[STAGES] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)};
  const double b[STAGES] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
  double w[STAGES][STAGES];
  for (int i = 0; i < STAGES; i++) {
    w[i][0] = 1;
    w[i][1] = sqrt(3) * (2 * c[i] - 1);
    w[i][2] = sqrt(5) * (6 * c[i] * (c[i] - 1) + 1);
  }
  Random random = {1};
  for (uint32_t point = 0; point < POINTS; point++) {
    const double skew = random_uniform(&random, 0.05, 0.3);
    const double last = random_uniform(&random, 0, 0.5);
    const double x[STAGES][STAGES] = {{0.5, -sqrt(3) / 6, 0}, {sqrt(3) / 6, 0, -skew}, {0, skew, last}};
    for (int entry = 0; entry < STAGES * STAGES; entry++) {
      const int i = entry / STAGES;
      const int j = entry % STAGES;
      for (int k = 0; k < STAGES * STAGES; k++) {
        sample->coefficients[entry][point] +=
            w[i][k / STAGES] * x[k / STAGES][k % STAGES] * w[j][k % STAGES] * b[j];
      }
      sample->coefficients[STAGES * STAGES + j][point] = b[j];
      sample->coefficients[STAGES * (STAGES + 1) + j][point] = c[j];
    }
    sample->points[point] = point;
  }
  for (size_t k = 0; k < COUNT_OF(sample->columns); k++) {
    sample->columns[k] = (Column){sample->coefficients[k], 1};
  }
  const Column *weights = sample->columns + STAGES * STAGES;
  sample->methods =
      (MethodBatch){METHOD_TABLEAU, STAGES, .a = sample->columns, .b = weights, .c = weights + STAGES};
}

/* Microseconds a bound, in the fastest of several rounds. */
static double time_ours(Sample *sample) {
  static const double ZERO = 0;
  const AnalysisPlan plan = {.type = analysis_find("bsi")};
  const Column settings[BRACKET_SETTING_COUNT] = {[SETTING_HM] = {&ZERO, 0}};
  double *const fields[] = {sample->fields[0], sample->fields[1], sample->fields[2], sample->fields[3]};
  AnalysisBatch batch = {&sample->methods, .count = CALL, .settings = settings, .fields = fields,
                         .notes = sample->notes};
  void *state = NULL;
  plan.type->open(&plan, &state, &(Error){0});
  double least = INFINITY;
  for (int round = 0; round < ROUNDS; round++) {
    const double start = clock_thread_seconds();
    for (int first = 0; first < POINTS; first += CALL) {
      batch.points = sample->points + first;
      plan.type->compute(&plan, state, &batch);
    }
    least = fmin(least, clock_thread_seconds() - start);
  }
  plan.type->close(state);
  return 1e6 * least / (BOUNDS * POINTS);
}

static double time_dsdp(Sample *sample) {
  double least = INFINITY;
  for (int round = 0; round < PEER_ROUNDS; round++) {
    const double start = clock_thread_seconds();
    for (size_t point = 0; point < POINTS; point++) {
      method_from_batch(&sample->methods, point, &sample->method);
      for (BoundKind kind = BOUND_BSI; kind <= BOUND_BS; kind++) {
        sample->expected[kind][point] = 1 / sqrt(dsdp_bound(kind, &sample->method, 0, INFINITY).t);
      }
    }
    least = fmin(least, clock_thread_seconds() - start);
  }
  return 1e6 * least / (BOUNDS * POINTS);
}

static bool compare(Sample *sample, double peer) {
  const double ours = time_ours(sample);
  printf("one BSI or BS bound, 3 stages, %s: ours %.2f us, DSDP %.0f us, ratio %.0f\n",
         isa_name(isa_current()), ours, peer, peer / ours);
  for (int i = 0; i < BOUNDS * POINTS; i++) {
    const double bound = sample->fields[2 * (i / POINTS)][i % POINTS];
    const double expected = sample->expected[i / POINTS][i % POINTS];
    if (sample->notes[i % POINTS] || !(fabs(1 / (bound * bound) - 1 / (expected * expected)) <= AGREEMENT)) {
      printf("a bound is %.9g, but %.9g by DSDP\n", bound, expected);
      return false;
    }
  }
  return true;
}

int main(void) {
  Sample *sample = allocate(1, sizeof *sample);
  draw(sample);
  const double peer = time_dsdp(sample);
  const Isa fastest = isa_current();
  bool agrees = compare(sample, peer);
  for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
    if (isa != fastest && isa != ISA_WIDE && isa_is_supported(isa)) {
      isa_select(isa);
      agrees = compare(sample, peer) && agrees;
    }
  }
  free(sample);
  return agrees ? EXIT_SUCCESS : EXIT_FAILURE;
}
