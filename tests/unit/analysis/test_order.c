#include <stdio.h>

#include "base/memory.h"
#include "support/check.h"
#include "support/trial.h"

static double field_of(const char *name, const char *field) {
  const Method method = method_named(name);
  return trial_value("order", field, &method, NULL);
}

static void check(const Method *method, const char *const *settings, double order, const char *note,
                  bool fails) {
  Trial *trial = trial_run("order", method, 1, settings);
  assert_close(trial_field(trial, "order", 0), order, 0);
  assert_int_equal(trial_has_note(trial, note ? note : "", 0), note != NULL);
  assert_int_equal(trial_failed(trial, 0), fails);
  trial_free(trial);
}

TEST(orders_match_the_reference) {
  Reference table = reference_read("methods.csv");
  for (size_t row = 0; row < table.rows; row++) {
    assert_close(field_of(reference_text(&table, row, "method"), "order"),
                 reference_real(&table, row, "order"), 0);
  }
  reference_free(&table);
}

TEST(error_norms_are_the_published_ones) {
  assert_close(field_of("euler", "error_norm"), 0.5, 0);
  assert_close(field_of("heun2", "error_norm"), sqrt(5) / 12, 1e-14);
  assert_close(field_of("rk4", "error_norm"), sqrt(1745) / 2880, 1e-13);
  assert_close(field_of("dormand-prince", "error_norm"), 3.99e-4, 2e-3);
  assert_close(field_of("tsitouras", "error_norm"), 1.38e-4, 5e-3);
}

TEST(stage_orders_of_the_classical_families) {
  static const struct {
    const char *name;
    int deficit;
  } FAMILIES[] = {{"gauss", 0},     {"radau1a", 1},   {"radau2a", 0},
                  {"lobatto3a", 0}, {"lobatto3b", 2}, {"lobatto3c", 1}};
  static const int STAGES[] = {2, 3, 5, 12, 16};
  for (size_t i = 0; i < COUNT_OF(FAMILIES) * COUNT_OF(STAGES); i++) {
    const int s = STAGES[i / COUNT_OF(FAMILIES)];
    char name[32];
    snprintf(name, sizeof name, "%s(%d)", FAMILIES[i % COUNT_OF(FAMILIES)].name, s);
    assert_close(field_of(name, "stage_order"), s - FAMILIES[i % COUNT_OF(FAMILIES)].deficit, 0);
  }
  assert_close(field_of("euler", "stage_order"), 1, 0);
  assert_close(field_of("rk4", "stage_order"), 1, 0);
  assert_close(field_of("kencarp4", "stage_order"), 2, 0);
}

TEST(orders_at_and_past_the_largest_trees) {
  const Method fourteen = method_named("gauss(7)");
  const Method thirty_two = method_named("gauss(16)");
  check(&fourteen, NULL, 14, NULL, false);
  assert_true(field_of("gauss(7)", "error_norm") > 0);
  check(&thirty_two, NULL, 32, "error_norm", false);
  check(&thirty_two, SETTINGS("tolerance=0"), 32, "error_norm", false);
  assert_true(isnan(field_of("gauss(16)", "error_norm")));

  /* Its residuals at order 13 are below this tolerance, but six stages cannot have that order. */
  const Method twelve = method_named("gauss(6)");
  check(&twelve, SETTINGS("tolerance=1e-5"), 12, NULL, false);
}

/* gauss(8) and two equal stages whose weights cancel. The order stays 16, but C(2) fails. */
TEST(an_order_that_nothing_settles_is_marked) {
  const Method gauss = method_named("gauss(8)");
  enum { G = 8, S = G + 2 };
  Method method = {.kind = METHOD_TABLEAU, .stages = S};
  for (int i = 0; i < G; i++) {
    method.b[i] = gauss.b[i];
    for (int j = 0; j < G; j++) {
      method.a[i * S + j] = gauss.a[i * G + j];
    }
  }
  method.a[G * S] = method.a[(G + 1) * S] = 0.5;
  method.b[G] = 0.25;
  method.b[G + 1] = -0.25;
  method_set_nodes(&method);
  check(&method, NULL, 15, "lower bound", true);
}

static Method in_substeps(const char *name, int count) {
  const Method step = method_named(name);
  const int n = step.stages;
  Method method = {.kind = METHOD_TABLEAU, .stages = n * count};
  for (int i = 0; i < method.stages; i++) {
    method.b[i] = step.b[i % n] / count;
    for (int j = 0; j < (i / n + 1) * n; j++) {
      method.a[i * method.stages + j] = (j / n == i / n ? step.a[i % n * n + j % n] : step.b[j % n]) / count;
    }
  }
  method_set_nodes(&method);
  return method;
}

TEST(an_order_that_small_substeps_blur_is_marked) {
  const Method sharp = in_substeps("rk4", 16);
  check(&sharp, NULL, 4, "7 digits", false);
  const Method blurred[] = {in_substeps("gauss(3)", 21), in_substeps("gauss(7)", 9),
                            in_substeps("gauss(16)", 2), in_substeps("dop853", 5)};
  for (size_t i = 0; i < COUNT_OF(blurred); i++) {
    check(&blurred[i], NULL, NAN, "gradually", true);
  }
}

TEST(rounding_to_seven_digits_is_named) {
  static const char *const NAMES[] = {"kuntzmann3", "rk4",     "gill4",    "dormand-prince",
                                      "tsitouras",  "sdirk34", "gauss(3)", "kencarp5"};
  for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
    const Method method = method_rounded(NAMES[i], 7);
    Trial *trial = trial_run("order", &method, 1, NULL);
    assert_true(trial_field(trial, "order", 0) < field_of(NAMES[i], "order"));
    assert_true(trial_has_note(trial, "`tolerance`", 0) && !trial_failed(trial, 0));
    trial_free(trial);
    assert_close(trial_value("order", "order", &method, SETTINGS("tolerance=1e-4")),
                 field_of(NAMES[i], "order"), 0);
  }
}

static Method second_order(double c2) {
  return method_of(2, (const double[]){0, 0, c2, 0}, (const double[]){1 - 0.5 / c2, 0.5 / c2});
}

TEST(large_coefficients_keep_their_order_until_it_is_hidden) {
  const Method large = second_order(0.3e-8);
  const Method huge = method_of(2, (const double[]){0, 0, 1e-17, 0}, (const double[]){-1e17, 1e17});
  const Method overflowing = method_of(1, (const double[]){1e200}, (const double[]){1});
  check(&large, NULL, 2, NULL, false);
  check(&huge, NULL, NAN, "so large", true);
  check(&overflowing, NULL, NAN, "so large", true);
}

TEST(odd_methods_and_settings) {
  const Method inconsistent = method_of(1, (const double[]){0}, (const double[]){0.5});
  const Method weightless = method_of(1, (const double[]){1}, (const double[]){0});
  const Method own_nodes = method_named("lobatto3b(2)");
  check(&inconsistent, NULL, 0, NULL, false);
  check(&weightless, NULL, 0, NULL, false);
  check(&own_nodes, NULL, 2, "autonomous", false);
  check(&own_nodes, SETTINGS("tolerance=-1"), NAN, "tolerance", true);
}

TEST(a_rational_pair_has_order_two_on_its_curve) {
  assert_close(field_of("rrk(1/2, 2)", "order"), 2, 0);
  assert_close(field_of("rrk(1/3, 5/2)", "order"), 2, 0);
  assert_close(field_of("rrk(1/2, 0)", "order"), 1, 0);
  assert_close(field_of("rrk(1, 2)", "error_norm"), field_of("implicit-euler", "error_norm"), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(orders_match_the_reference),
      cmocka_unit_test(error_norms_are_the_published_ones),
      cmocka_unit_test(stage_orders_of_the_classical_families),
      cmocka_unit_test(orders_at_and_past_the_largest_trees),
      cmocka_unit_test(an_order_that_nothing_settles_is_marked),
      cmocka_unit_test(an_order_that_small_substeps_blur_is_marked),
      cmocka_unit_test(rounding_to_seven_digits_is_named),
      cmocka_unit_test(large_coefficients_keep_their_order_until_it_is_hidden),
      cmocka_unit_test(odd_methods_and_settings),
      cmocka_unit_test(a_rational_pair_has_order_two_on_its_curve),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
