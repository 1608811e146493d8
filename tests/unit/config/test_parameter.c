#include <math.h>

#include "config/parameter.h"
#include "support/check.h"

enum { MOST_POINTS = 400 };

typedef struct {
  double at[MOST_POINTS];
} Axis;

/* Also checks the ends, the order, and that a value does not depend on where its batch starts. */
static Axis axis(double from, double to, uint64_t points, bool is_log) {
  Parameter parameter = {.points = points, .from = from, .to = to, .is_log = is_log};
  parameter_prepare(&parameter);
  Axis values = {{0}};
  parameter_values(&parameter, 0, points, values.at);
  assert_true(values.at[0] == from && values.at[points - 1] == to);
  for (uint64_t i = 1; i < points; i++) {
    double alone = 0;
    parameter_values(&parameter, i, 1, &alone);
    assert_true(has_same_bits(alone, values.at[i]));
    assert_true(from < to ? values.at[i - 1] < values.at[i] : values.at[i - 1] > values.at[i]);
  }
  return values;
}

TEST(values_are_the_doubles_nearest_to_the_true_ones) {
  const Axis tenths = axis(0, 1, 11, false);
  const Axis hundredths = axis(0.01, 1.5, 150, false);
  const Axis falling = axis(0.7, -0.3, 11, false);
  const Axis ninths = axis(1.0 / 3, 4.0 / 3, 10, false);
  for (int i = 0; i < 10; i++) {
    assert_true(has_same_bits(tenths.at[i], i / 10.0));
    assert_true(has_same_bits(falling.at[i], (7 - i) / 10.0));
    assert_true(has_same_bits(ninths.at[i], (3 + i) / 9.0));
  }
  for (int i = 0; i < 150; i++) {
    assert_true(has_same_bits(hundredths.at[i], (i + 1) / 100.0));
  }
}

TEST(irrational_ends_are_met_too) {
  const Axis angles = axis(-M_PI, M_PI, 361, false);
  assert_true(angles.at[180] == 0);
  assert_close(angles.at[225], M_PI / 4, 1e-15);
  assert_close(axis(1e-300, 1e300, 5, false).at[1], 2.5e299, 1e-15);
  assert_true(axis(M_E, M_E, 1, false).at[0] == M_E);
}

TEST(a_geometric_axis_meets_round_numbers) {
  const Axis decades = axis(1e-12, 1e12, 49, true);
  assert_true(decades.at[2] == 1e-11 && decades.at[20] == 0.01 && decades.at[24] == 1 &&
              decades.at[40] == 1e8);
  assert_close(decades.at[25], sqrt(10), 1e-14);
  const Axis octaves = axis(0x1p-40, 0x1p10, 51, true);
  for (int i = 0; i <= 50; i++) {
    assert_true(octaves.at[i] == ldexp(1, i - 40));
  }
  assert_true(axis(-500, -0.05, 5, true).at[3] == -0.5);
  assert_true(axis(1, 243, 6, true).at[3] == 27);
}

TEST(a_fraction_of_a_range_stays_inside_it) {
  const Parameter linear = {.from = 0.3, .to = -0.1};
  const Parameter geometric = {.from = 1e-3, .to = 10, .is_log = true};
  assert_close(parameter_between(&linear, 0.25), 0.2, 1e-15);
  assert_close(parameter_between(&geometric, 0.5), 0.1, 1e-14);
  assert_true(parameter_between(&linear, 1) == -0.1 && parameter_between(&geometric, 0) == 1e-3);
  assert_true(parameter_between(&geometric, 1e-17) >= 1e-3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_are_the_doubles_nearest_to_the_true_ones),
      cmocka_unit_test(irrational_ends_are_met_too),
      cmocka_unit_test(a_geometric_axis_meets_round_numbers),
      cmocka_unit_test(a_fraction_of_a_range_stays_inside_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
