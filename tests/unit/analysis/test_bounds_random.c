/* The brackets of random implicit tableaus: nearly all are settled, and DSDP contradicts none. */
#include <stdio.h>

#include "base/memory.h"
#include "support/brackets.h"
#include "support/check.h"
#include "support/dsdp_peer.h"

#if defined(__SANITIZE_ADDRESS__)
enum { GROUPS = 24, GROUP_SIZE = 10 };
#else
enum { GROUPS = 200, GROUP_SIZE = 50 };
#endif

/* On t = 1/bound^2, relative to 1 + t, as DSDP measures its own gap. */
static const double AGREEMENT = 1e-6;

typedef struct {
  int brackets, unsettled, finite;
  int compared, compared_finite, contradicted;
} Tally;

/* Diagonally implicit, dominated by the diagonal, or of any sign and so often unbounded. */
static Method draw(Random *random, int stages, int kind) {
  Method method = method_random(random, stages, kind == 0 ? SHAPE_DIAGONAL : SHAPE_FULL, -1);
  for (int i = 0; i < stages && kind == 2; i++) {
    method.b[i] = random_uniform(random, -0.5, 1);
    for (int j = 0; j < stages; j++) {
      method.a[i * stages + j] = random_uniform(random, -1, 1) + 0.75 * (i == j);
    }
  }
  method_set_nodes(&method);
  return method;
}

static void compare(Ends ends, PeerAnswer peer, Tally *tally) {
  if (!peer.has_converged) {
    return;
  }
  tally->compared++;
  tally->compared_finite += ends.upper < INFINITY;
  const double room = AGREEMENT * (1 + fabs(peer.t));
  if (peer.t > 1 / (ends.lower * ends.lower) + room || peer.primal < 1 / (ends.upper * ends.upper) - room) {
    tally->contradicted++;
    printf("the bound is in [%.9g, %.9g], but DSDP has t in [%.9g, %.9g]\n", ends.lower, ends.upper, peer.t,
           peer.primal);
  }
}

static void try_group(const Method *methods, double hm, double disk, Tally *tally) {
  Trial *trials[] = {bracket_trial("bsi", methods, GROUP_SIZE, hm, disk),
                     bracket_trial("growth", methods, GROUP_SIZE, hm, disk)};
  for (size_t i = 0; i < GROUP_SIZE; i++) {
    for (BoundKind kind = BOUND_BSI; kind <= BOUND_GROWTH; kind++) {
      const Trial *trial = trials[kind == BOUND_GROWTH];
      const Ends ends = bracket_ends(trial, BOUND_FIELDS[kind], i);
      assert_false(ends.lower > ends.upper);
      assert_true(bracket_is_settled(ends) || trial_failed(trial, i));
      tally->brackets++;
      tally->unsettled += !bracket_is_settled(ends);
      tally->finite += ends.upper < INFINITY;
      compare(ends, dsdp_bound(kind, &methods[i], hm, disk), tally);
    }
    const double growth = trial_field(trials[1], "growth", i);
    const double scalar = trial_field(trials[1], "growth_scalar", i);
    assert_false(scalar > growth);
    if (methods[i].stages <= 4 && !trial_failed(trials[1], i)) {
      assert_close(scalar, growth, AGREEMENT);
    }
  }
  trial_free(trials[0]);
  trial_free(trials[1]);
}

TEST(random_brackets_are_settled_and_right) {
  Method *methods = allocate(GROUP_SIZE, sizeof *methods);
  Random random = {10000};
  Tally tally = {0};
  for (int group = 0; group < GROUPS; group++) {
    for (int i = 0; i < GROUP_SIZE; i++) {
      methods[i] = draw(&random, 2 + group % 4, i % 3);
    }
    const double hm = group % 3 == 0 ? 0 : random_uniform(&random, -1, 0.5);
    const double disk = group % 5 == 0 ? random_uniform(&random, 2.5, 10) : INFINITY;
    try_group(methods, hm, disk, &tally);
  }
  free(methods);
  printf("%d brackets: %d finite, %d unsettled; %d compared with DSDP, %d of them finite\n", tally.brackets,
         tally.finite, tally.unsettled, tally.compared, tally.compared_finite);
  assert_int_equal(tally.contradicted, 0);
  assert_true(tally.unsettled <= tally.brackets / 1000);
  assert_true(tally.finite > tally.brackets / 2 && tally.finite < tally.brackets * 0.9);
  assert_true(tally.compared_finite > tally.finite * 0.9);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(random_brackets_are_settled_and_right)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
