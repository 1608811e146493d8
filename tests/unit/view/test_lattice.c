#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "view/best/lattice.h"

enum { MOST_CELLS = 600, MOST_DIMENSIONS = 5 };

/* By the definition. */
static bool touch(const Lattice *lattice, uint64_t a, uint64_t b) {
  int apart = 0;
  for (int axis = 0; axis < lattice->dimensions; axis++) {
    const uint64_t i = lattice_index(lattice, a, axis);
    const uint64_t j = lattice_index(lattice, b, axis);
    if (larger(i, j) - smaller(i, j) > 1) {
      return false;
    }
    apart += i != j;
  }
  return apart <= 3 && a / lattice->layer_size == b / lattice->layer_size;
}

static void fill_plainly(const Lattice *lattice, uint64_t cell, int *visits) {
  visits[cell] = 1;
  for (uint64_t other = 0; other < lattice->cell_count; other++) {
    if (!visits[other] && lattice_has(lattice, other) && touch(lattice, cell, other)) {
      fill_plainly(lattice, other, visits);
    }
  }
}

static void count_visits(void *context, Range run) {
  for (uint64_t cell = run.first; cell < range_end(run); cell++) {
    ((int *)context)[cell]++;
  }
}

static Lattice random_lattice(Random *random, int dimensions) {
  const uint64_t layers = 1 + random_bits(random) % 2;
  uint64_t lengths[MOST_DIMENSIONS];
  uint64_t room = MOST_CELLS / layers;
  for (int axis = 0; axis < dimensions; axis++) {
    const double even = pow((double)room, 1.0 / (dimensions - axis));
    lengths[axis] = smaller(room, 1 + (size_t)random_uniform(random, 0, 1.5 * even));
    room /= lengths[axis];
  }
  Lattice lattice = lattice_make(layers, lengths, dimensions);
  const double density = pow(random_uniform(random, 0, 1), dimensions);
  for (uint64_t cell = 0; cell < lattice.cell_count; cell++) {
    if (random_uniform(random, 0, 1) < density) {
      lattice_mark(&lattice, cell);
    }
  }
  return lattice;
}

TEST(parts_are_those_of_the_definition) {
  Random random = {1};
  int parts = 0;
  for (int round = 0; round < 300; round++) {
    Lattice lattice = random_lattice(&random, round % (MOST_DIMENSIONS + 1));
    for (; lattice.marked > 0; parts++) {
      uint64_t cell = lattice_find(&lattice, random_bits(&random) % lattice.cell_count, lattice.cell_count);
      cell = cell < lattice.cell_count ? cell : lattice_find(&lattice, 0, lattice.cell_count);
      int expected[MOST_CELLS] = {0};
      int visits[MOST_CELLS] = {0};
      fill_plainly(&lattice, cell, expected);
      lattice_take(&lattice, cell, count_visits, visits);
      assert_memory_equal(visits, expected, sizeof visits);
    }
    assert_int_equal(lattice_find(&lattice, 0, lattice.cell_count), lattice.cell_count);
    lattice_free(&lattice);
  }
  assert_true(parts > 1000);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(parts_are_those_of_the_definition)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
