#include <float.h>

#include "base/memory.h"
#include "base/random.h"
#include "numeric/radius/kernels.h"
#include "support/check.h"

enum { POINTS = 150, MOST_COLUMNS = RADIUS_MAX_STAGES * (RADIUS_MAX_STAGES + 1) };

static const int SIZES[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 16, 33, 64};
static const double TOLERANCE = 1e-12;

static struct {
  double values[MOST_COLUMNS][POINTS]; /* A by rows, then b */
  Column columns[MOST_COLUMNS];
  uint32_t points[POINTS];
  double r[POINTS], rho[POINTS], expected[POINTS];
  size_t count; /* fewer of the large ones */
  RadiusBatch batch;
} sample;

/* Weights lie between `least_weight` and 1, evenly in their logarithm. */
static void draw(Random *random, int s, double least_weight) {
  sample.count = smaller(POINTS, 3 + 20000 / (size_t)(s * s));
  for (int k = 0; k < s * (s + 1); k++) {
    sample.columns[k] = (Column){sample.values[k], 1};
    for (uint32_t point = 0; point < POINTS; point++) {
      const double x = random_uniform(random, 0, 1);
      sample.values[k][point] = k < s * s ? 2 * x - 1 : pow(least_weight, x);
      sample.points[point] = point;
    }
  }
  sample.batch =
      (RadiusBatch){s, sample.columns, sample.columns + s * s, {&TOLERANCE, 0}, sample.r, sample.rho};
}

static void expect_lapack(void) {
  RadiusBatch batch = sample.batch;
  batch.rho = sample.expected;
  radius_solve_lapack(&batch, sample.points, sample.count);
}

/* The vector kernel alone, so that the slow path cannot stand in for it. */
static void assert_kernel_within(double relative, double absolute) {
  assert_true(LANES_CHOOSE(radius_solve)(&sample.batch, sample.points, sample.count));
  for (size_t k = 0; k < sample.count; k++) {
    assert_close(sample.rho[k], sample.expected[k], relative + absolute / fabs(sample.expected[k]));
    assert_close(sample.r[k], -1 / sample.rho[k], 0);
  }
}

TEST(agrees_with_lapack) {
  Random random = {1};
  for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
    draw(&random, SIZES[k], 0.1);
    expect_lapack();
    assert_kernel_within(1e-14, 1e-14);
    assert_close(radius_graded_eigenvalue(&sample.batch, 0), sample.expected[0], 1e-13);
    draw(&random, SIZES[k], 1e-11);
    expect_lapack();
    assert_true(radius_solve(&sample.batch, sample.points, sample.count));
    for (size_t point = 0; point < sample.count; point++) {
      assert_close(sample.rho[point], sample.expected[point], 1e-12);
    }
  }
}

/* Applies a random reflection on both sides of an s by s matrix. */
static void reflect(Random *random, int s, long double m[][RADIUS_MAX_STAGES]) {
  long double u[RADIUS_MAX_STAGES];
  long double square = 0;
  for (int i = 0; i < s; i++) {
    u[i] = random_uniform(random, -1, 1);
    square += u[i] * u[i];
  }
  for (int side = 0; side < 2; side++) {
    for (int i = 0; i < s; i++) {
      long double along = 0;
      for (int j = 0; j < s; j++) {
        along += u[j] * (side ? m[i][j] : m[j][i]);
      }
      for (int j = 0; j < s; j++) {
        *(side ? &m[i][j] : &m[j][i]) -= 2 * along / square * u[j];
      }
    }
  }
}

/* Gives M the eigenvalue -1 and a cluster just above it. With equal weights b, M = A + A' - b. */
static void plant_cluster(Random *random, size_t point, int reflections) {
  static long double m[RADIUS_MAX_STAGES][RADIUS_MAX_STAGES];
  const int s = sample.batch.stages;
  const int cluster = 1 + (int)(random_bits(random) % (uint64_t)s);
  const double width = point % 3 == 0 ? 0 : pow(10, random_uniform(random, -17, -1));
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < s; j++) {
      m[i][j] = i == j ? -1 + random_uniform(random, 0, i < cluster ? width : 2) * (i > 0) : 0;
    }
  }
  for (int k = 0; k < reflections; k++) {
    reflect(random, s, m);
  }
  for (int i = 0; i < s; i++) {
    sample.values[s * s + i][point] = 0.0625;
    for (int j = 0; j < s; j++) {
      sample.values[i * s + j][point] = j > i ? 0 : (double)((m[i][j] + 0.0625) / (i == j ? 2 : 1));
    }
  }
  sample.expected[point] = -1;
}

TEST(multiple_and_nearly_multiple_eigenvalues) {
  Random random = {2};
  for (int round = 0; round < 8; round++) {
    for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
      draw(&random, SIZES[k], 1);
      for (size_t point = 0; point < sample.count; point++) {
        plant_cluster(&random, point, round % 4);
      }
      /* The kernel vouches for 4(s + 2) roundings of a size that is at least |rho| plus the weights. */
      assert_kernel_within(4 * (SIZES[k] + 2) * DBL_EPSILON * (1 + 0.0625 * SIZES[k]), 0);
    }
  }
}

static void assert_same_bits_from_a_subset(Random *random) {
  uint32_t points[POINTS];
  size_t count = 0;
  const uint64_t sparseness = 1 + random_bits(random) % 3;
  const size_t first = random_bits(random) % (sample.count / 2);
  for (uint32_t point = 0; point < sample.count; point++) {
    sample.rho[point] = 7;
    if (point >= first && random_bits(random) % sparseness == 0) {
      points[count++] = point;
    }
  }
  assert_true(radius_solve(&sample.batch, points, count));
  for (size_t point = 0, k = 0; point < sample.count; point++) {
    const bool is_listed = k < count && points[k] == point;
    assert_true(has_same_bits(sample.rho[point], is_listed ? sample.expected[point] : 7));
    k += is_listed;
  }
}

TEST(bits_depend_on_the_point_alone) {
  Random random = {3};
  const Isa usual = isa_current();
  for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
    draw(&random, SIZES[k], 1e-3);
    for (size_t point = 0; point < sample.count; point += 5) {
      plant_cluster(&random, point, 2);
      sample.values[0][(point + 1) % sample.count] = 1e200;
    }
    for (uint32_t point = 0; point < sample.count; point++) {
      assert_true(radius_solve(&sample.batch, &point, 1));
      sample.expected[point] = sample.rho[point];
    }
    for (int round = 0; round < 4 * ISA_COUNT; round++) {
      if (isa_is_supported((Isa)(round % ISA_COUNT))) {
        isa_select((Isa)(round % ISA_COUNT));
        assert_same_bits_from_a_subset(&random);
      }
    }
  }
  isa_select(usual);
}

TEST(a_shared_value_gives_the_same_bits) {
  Random random = {4};
  for (int s = 2; s <= 8; s++) {
    draw(&random, s, 0.1);
    for (int k = 1; k < s * (s + 1); k += 2) {
      for (size_t point = 0; point < POINTS; point++) {
        sample.values[k][point] = k % 3 == 0 || k >= s * s ? 0.3 : 0;
      }
    }
    assert_true(radius_solve(&sample.batch, sample.points, sample.count));
    for (size_t point = 0; point < POINTS; point++) {
      sample.expected[point] = sample.rho[point];
    }
    for (int k = 1; k < s * (s + 1); k += 2) {
      sample.columns[k].stride = 0;
    }
    assert_same_bits_from_a_subset(&random);
  }
}

TEST(screening_sorts_by_the_least_weight) {
  static const double LEAST[] = {-2e-12, -1e-12, 0, 1e-12, 2e-12};
  enum { FIRST = 3, RUN = 11 };
  Random random = {5};
  const Isa usual = isa_current();
  draw(&random, 3, 0.1);
  for (size_t point = 0; point < POINTS; point++) {
    sample.values[9 + point % 3][point] = LEAST[point / RUN % 5];
  }
  for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
    isa_select(isa_is_supported(isa) ? isa : usual);
    uint32_t positive[POINTS];
    uint32_t other[POINTS];
    RadiusScreen screen = {.positive = positive, .other = other};
    radius_screen(&sample.batch, sample.points + FIRST, POINTS - FIRST, &screen);
    RadiusScreen seen = {0};
    for (size_t point = FIRST; point < POINTS; point++) {
      if (point / RUN % 5 == 0) {
        assert_true(sample.r[point] == 0 && sample.rho[point] == -INFINITY);
      } else if (point / RUN % 5 == 4) {
        assert_int_equal(positive[seen.positive_count++], point);
      } else {
        assert_int_equal(other[seen.other_count++], point);
      }
    }
    assert_int_equal(screen.positive_count, seen.positive_count);
    assert_int_equal(screen.other_count, seen.other_count);
  }
  isa_select(usual);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(agrees_with_lapack),
      cmocka_unit_test(multiple_and_nearly_multiple_eigenvalues),
      cmocka_unit_test(bits_depend_on_the_point_alone),
      cmocka_unit_test(a_shared_value_gives_the_same_bits),
      cmocka_unit_test(screening_sorts_by_the_least_weight),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
