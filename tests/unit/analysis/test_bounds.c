/* The analyses bsi and growth, against the reference table, closed forms and their own laws. */
#include <string.h>

#include "analysis/contractivity.h"
#include "base/memory.h"
#include "numeric/isa.h"
#include "support/brackets.h"
#include "support/check.h"

static const double TOLERANCE = 1e-6;

/* The upper end is the expected value, and the lower end is with it. */
static void check_bound(const char *bound, const Method *method, double hm, double disk, double expected) {
  Trial *trial = bracket_trial(bound, method, 1, hm, disk);
  const Ends ends = bracket_ends(trial, bound, 0);
  const bool is_right = is_close(ends.upper, expected, TOLERANCE) && bracket_is_settled(ends);
  if (!is_right || trial_failed(trial, 0)) {
    fail_msg("%s at hm = %g, disk = %g is in [%.9g, %.9g], not %.9g", bound, hm, disk, ends.lower, ends.upper,
             expected);
  }
  if (strcmp(bound, "growth") == 0 && method->stages <= 4) {
    assert_close(trial_field(trial, "growth_scalar", 0), expected, TOLERANCE);
  }
  trial_free(trial);
}

TEST(matches_the_reference_table) {
  Reference table = reference_read("bounds.csv");
  for (size_t row = 0; row < table.rows; row++) {
    const Method method = method_named(reference_text(&table, row, "method"));
    for (int k = 0; k < BOUND_COUNT; k++) {
      if (*reference_text(&table, row, BOUND_FIELDS[k])) {
        check_bound(BOUND_FIELDS[k], &method, reference_real(&table, row, "hm"),
                    reference_real(&table, row, "disk"), reference_real(&table, row, BOUND_FIELDS[k]));
      }
    }
  }
  reference_free(&table);
}

TEST(follows_lobatto_iiic_up_to_its_edge) {
  const Method method = method_named("lobatto3c(3)");
  check_bound("bsi", &method, -0.01, INFINITY, 141.4214);
  check_bound("bs", &method, -0.01, INFINITY, 8.185920);
  check_bound("bsi", &method, -1e-4, INFINITY, 14142.14);
  check_bound("bs", &method, -1e-4, INFINITY, 81.6517);
  check_bound("bsi", &method, 0, INFINITY, INFINITY);
  check_bound("bs", &method, 0, INFINITY, INFINITY);
  const Method four = method_named("lobatto3c(4)");
  check_bound("bs", &four, 0, INFINITY, INFINITY);
}

TEST(matches_the_closed_forms_of_the_growth_function) {
  const Method radau = method_named("radau2a(2)");
  const Method gauss = method_named("gauss(2)");
  const double joint = (9 - 3 * sqrt(17)) / 8;
  const double steps[] = {-1e4, -10, -1, joint, -0.25, -1e-9, 0, 1e-9, 0.01, 0.5, 1, 1.4, 1.4999};
  for (size_t i = 0; i < COUNT_OF(steps); i++) {
    const double x = steps[i];
    const double right = (3 + 4 * x) / sqrt((3 - 2 * x) * (3 + 4 * x - 2 * x * x));
    check_bound("growth", &radau, x, INFINITY, x <= joint ? 4 / (5 - 2 * x) : right);
    const double y = 2 * x;
    check_bound("growth", &gauss, y, INFINITY, y <= 0 ? 1 : (2 * y + sqrt(9 + 3 * y * y)) / (3 - y));
  }
  check_bound("growth", &radau, 1.5001, INFINITY, INFINITY);
  check_bound("growth", &gauss, 3.0001, INFINITY, INFINITY);
}

TEST(finds_the_gap_at_five_stages) {
  double a[] = {4,   38, 2,  -57, -4, -17, 8,  -21, 41,  -84, 2,   60, 2,
                -23, 4,  29, -40, 6,  5,   20, 3,   114, 0,   -37, 13};
  double b[] = {10, 14, -9, 8, -3};
  for (size_t i = 0; i < COUNT_OF(a); i++) {
    a[i] /= 20;
  }
  for (size_t i = 0; i < COUNT_OF(b); i++) {
    b[i] /= 20;
  }
  const Method method = method_of(5, a, b);
  check_bound("growth", &method, 0, INFINITY, 12.46040);
  assert_close(trial_value("growth", "growth_scalar", &method, NULL), 11.95511, TOLERANCE);
}

/* With one stage, von Neumann's theorem gives the maxima over the class of 1/(1 - az), z/(1 - az) and R(z).
 */
TEST(matches_one_stage_on_every_kind_of_class) {
  const Method euler = method_named("euler");
  check_bound("bsi", &euler, 0, INFINITY, 1);
  check_bound("bs", &euler, 0, INFINITY, INFINITY);
  check_bound("bs", &euler, 0, 3, 6);
  check_bound("growth", &euler, 0, 3, 5);
  check_bound("growth", &euler, 1.5, 1, 2); /* the disk |z + 1| <= 2 */
  const Method implicit = method_named("implicit-euler");
  check_bound("growth", &implicit, 0, -1, 1); /* the outside of |z - 1| < 1 */
  check_bound("growth", &implicit, 0, -0.75, 2);
  check_bound("bsi", &implicit, 0, -0.25, INFINITY);
  check_bound("bsi", &implicit, 1, INFINITY, INFINITY);
}

TEST(growth_on_a_disk_is_one_exactly_up_to_r) {
  Random random = {1};
  int tried = 0;
  for (int round = 0; round < 240; round++) {
    const Method method = method_random(&random, 1 + round % 8, (Shape)(round % 3), 0);
    const double r = contractivity_of(&method, CONTRACTIVITY_TOLERANCE).r;
    if (!(r > 0 && r < INFINITY)) {
      continue;
    }
    tried++;
    check_bound("growth", &method, 0, r, 1);
    Trial *inside = bracket_trial("growth", &method, 1, 0, 0.999 * r);
    Trial *outside = bracket_trial("growth", &method, 1, 0, 1.05 * r);
    assert_true(bracket_ends(inside, "growth", 0).upper == 1);
    assert_true(bracket_ends(outside, "growth", 0).lower > 1);
    trial_free(inside);
    trial_free(outside);
  }
  assert_true(tried > 100);
}

TEST(the_order_of_the_stages_changes_nothing) {
  Random random = {2};
  for (int round = 0; round < 96; round++) {
    const Method method = method_random(&random, 1 + round % 8, (Shape)(round % 3), -0.5);
    const Method shuffled = method_shuffled(&random, &method);
    const double hm = random_uniform(&random, -0.4, 0.4);
    const double disk = round % 5 < 2 ? 1 : INFINITY;
    for (int k = 0; k < BOUND_COUNT; k++) {
      const char *bound = BOUND_FIELDS[k];
      Trial *trial = bracket_trial(bound, &method, 1, hm, disk);
      check_bound(bound, &shuffled, hm, disk, bracket_ends(trial, bound, 0).upper);
      trial_free(trial);
    }
  }
}

/* Implicit Euler, and an explicit stage that only an equally unused one reads. */
TEST(unused_stages_count_only_for_bsi) {
  const Method method = method_of(3, (double[]){1, 0, 0, 1, 0, 0, 0, 1, 0}, (double[]){1, 0, 0});
  check_bound("growth", &method, -1, INFINITY, 0.5);
  check_bound("bs", &method, -1, INFINITY, 1);
  check_bound("bsi", &method, -1, INFINITY, INFINITY);
  const Method weightless = method_of(1, (double[]){1}, (double[]){0});
  check_bound("growth", &weightless, 2, INFINITY, 1);
  check_bound("bs", &weightless, 2, INFINITY, 0);
}

TEST(a_singular_matrix_without_an_explicit_stage_has_a_witness) {
  const Method method = method_of(2, (double[]){0.25, 0.25, 0.5, 0.5}, (double[]){0.3, 0.7});
  for (int k = 0; k < BOUND_COUNT; k++) {
    check_bound(BOUND_FIELDS[k], &method, -1, INFINITY, INFINITY);
  }
}

/* Uncoupled copies of implicit Euler: bsi = 1/(1 - hm), and bs = |b| as z goes to infinity. */
TEST(takes_the_most_stages) {
  static Method method = {.kind = METHOD_TABLEAU, .stages = MAX_STAGES};
  for (int i = 0; i < MAX_STAGES; i++) {
    method.a[i * MAX_STAGES + i] = 1;
    method.b[i] = 1.0 / MAX_STAGES;
  }
  Trial *trial = bracket_trial("bsi", &method, 1, -1, INFINITY);
  assert_false(trial_failed(trial, 0));
  assert_close(bracket_ends(trial, "bsi", 0).upper, 0.5, TOLERANCE);
  assert_close(bracket_ends(trial, "bs", 0).upper, 1 / sqrt(MAX_STAGES), TOLERANCE);
  trial_free(trial);
  check_bound("growth", &method, -1, INFINITY, 0.5);
}

/* Squares of these coefficients overflow. The true bs is 1e-200. */
TEST(a_point_beyond_the_solver_fails_and_claims_nothing_false) {
  const Method method = method_of(1, (double[]){1e200}, (double[]){1});
  Trial *trial = bracket_trial("bs", &method, 1, 0, INFINITY);
  const Ends ends = bracket_ends(trial, "bs", 0);
  assert_true(trial_failed(trial, 0));
  assert_true(ends.lower <= 1e-200);
  assert_false(ends.upper < 1e-200);
  trial_free(trial);
}

/* The implicit midpoint rule, with its stage in parts of 1/4, 1/2 and 1/4. */
TEST(twin_stages_count_as_one) {
  const Method method = method_of(3, (double[]){0.125, 0.25, 0.125, 0.125, 0.25, 0.125, 0.125, 0.25, 0.125},
                                  (double[]){0.25, 0.5, 0.25});
  check_bound("growth", &method, 0.5, INFINITY, 5.0 / 3);
  check_bound("growth", &method, -1, INFINITY, 1);
}

/* The same in parts of 1/4 and 3/4. Its multipliers must keep that ratio to the last bit. */
TEST(a_failed_point_keeps_its_lower_bound) {
  const Method method = method_of(2, (double[]){0.125, 0.375, 0.125, 0.375}, (double[]){0.25, 0.75});
  const double truth = 5.0 / 3;
  Trial *trial = bracket_trial("growth", &method, 1, 0.5, INFINITY);
  const Ends ends = bracket_ends(trial, "growth", 0);
  assert_true(trial_has_note(trial, "no upper bound", 0));
  assert_true(isnan(ends.upper));
  assert_true(isnan(trial_field(trial, "growth_scalar", 0)));
  assert_true(ends.lower <= truth && ends.lower > 0.99 * truth);
  trial_free(trial);
}

static void check_same_bits(const char *bound, const Method *methods, size_t count) {
  Trial *together = bracket_trial(bound, methods, count, -0.25, INFINITY);
  const Isa usual = isa_current();
  for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
    if (!isa_is_supported(isa)) {
      continue;
    }
    isa_select(isa);
    const size_t first = 1 + (size_t)isa; /* so that each point has other neighbours */
    Trial *shifted = bracket_trial(bound, methods + first, count - first, -0.25, INFINITY);
    for (size_t i = first; i < count; i++) {
      const Ends expected = bracket_ends(together, bound, i);
      const Ends actual = bracket_ends(shifted, bound, i - first);
      assert_true(has_same_bits(actual.lower, expected.lower));
      assert_true(has_same_bits(actual.upper, expected.upper));
    }
    trial_free(shifted);
  }
  isa_select(usual);
  trial_free(together);
}

TEST(the_bits_depend_on_neither_the_width_nor_the_neighbours) {
  enum { COUNT = 23 };
  Method *methods = allocate(COUNT, sizeof *methods);
  Random random = {3};
  for (int s = 2; s <= 5; s++) {
    for (int i = 0; i < COUNT; i++) {
      methods[i] = method_random(&random, s, i % 7 == 0 ? SHAPE_DIAGONAL : SHAPE_FULL, -1);
      methods[i].b[s - 1] *= i % 14 != 0; /* an unused stage changes the program's shape */
    }
    for (int k = 0; k < BOUND_COUNT; k++) {
      check_same_bits(BOUND_FIELDS[k], methods, COUNT);
    }
  }
  free(methods);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(matches_the_reference_table),
      cmocka_unit_test(follows_lobatto_iiic_up_to_its_edge),
      cmocka_unit_test(matches_the_closed_forms_of_the_growth_function),
      cmocka_unit_test(finds_the_gap_at_five_stages),
      cmocka_unit_test(matches_one_stage_on_every_kind_of_class),
      cmocka_unit_test(growth_on_a_disk_is_one_exactly_up_to_r),
      cmocka_unit_test(the_order_of_the_stages_changes_nothing),
      cmocka_unit_test(unused_stages_count_only_for_bsi),
      cmocka_unit_test(a_singular_matrix_without_an_explicit_stage_has_a_witness),
      cmocka_unit_test(takes_the_most_stages),
      cmocka_unit_test(a_point_beyond_the_solver_fails_and_claims_nothing_false),
      cmocka_unit_test(twin_stages_count_as_one),
      cmocka_unit_test(a_failed_point_keeps_its_lower_bound),
      cmocka_unit_test(the_bits_depend_on_neither_the_width_nor_the_neighbours),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
