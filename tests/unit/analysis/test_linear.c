#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "support/check.h"
#include "support/trial.h"

static double field(const Method *method, const char *name) {
  return trial_value("linear", name, method, NULL);
}

static double field_of(const char *method_name, const char *name) {
  const Method method = method_named(method_name);
  return field(&method, name);
}

static Method with_stages(const char *family, int s) {
  char name[32];
  snprintf(name, sizeof name, "%s(%d)", family, s);
  return method_named(name);
}

TEST(fields_match_the_reference) {
  static const char *const COLUMNS[] = {"r_s", "real_interval", "imaginary_interval"};
  Reference table = reference_read("methods.csv");
  for (size_t row = 0; row < table.rows; row++) {
    for (size_t k = 0; k < COUNT_OF(COLUMNS); k++) {
      assert_close(field_of(reference_text(&table, row, "method"), COLUMNS[k]),
                   reference_real(&table, row, COLUMNS[k]), 1e-6);
    }
  }
  reference_free(&table);
}

/* Their stability functions are Pade approximations on the diagonal, or one or two below it. */
TEST(the_classical_families_are_a_stable) {
  static const struct {
    const char *name;
    double sign; /* of R at infinity for even s */
  } FAMILIES[] = {{"gauss", 1},      {"radau1a", 0},    {"radau2a", 0},
                  {"lobatto3a", -1}, {"lobatto3b", -1}, {"lobatto3c", 0}};
  for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
    for (int s = 2; s <= 16; s++) {
      const Method method = with_stages(FAMILIES[i].name, s);
      Trial *trial = trial_run("linear", &method, 1, NULL);
      assert_string_equal(trial_word(trial, "a_stable", 0), "true");
      assert_string_equal(trial_word(trial, "l_stable", 0), FAMILIES[i].sign == 0 ? "true" : "false");
      assert_close(trial_field(trial, "stability_at_infinity", 0),
                   s % 2 ? -FAMILIES[i].sign : FAMILIES[i].sign, 0);
      assert_close(trial_field(trial, "stability_angle", 0), 90, 0);
      assert_close(trial_field(trial, "r_s", 0), INFINITY, 0);
      trial_free(trial);
    }
  }
}

TEST(the_diagonal_methods_in_use_are_l_stable) {
  static const char *const NAMES[] = {"sdirk22",  "sdirk33",  "sdirk54",  "trbdf2",   "kvaerno3",
                                      "kvaerno4", "kvaerno5", "kencarp3", "kencarp4", "kencarp5"};
  for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
    assert_close(field_of(NAMES[i], "l_stable"), 1, 0);
  }
  assert_close(field_of("sdirk23", "stability_at_infinity"), 1 - sqrt(3), 1e-14);
}

/* |R| touches 1 at s - 1 points of the Chebyshev interval, and is 1 on the whole circle of the substeps. */
TEST(many_stages_and_touching) {
  static const int STAGES[] = {2, 3, 4, 5, 6, 7, 8, 11, 20, 33, 63, 64};
  for (size_t i = 0; i < COUNT_OF(STAGES); i++) {
    const int s = STAGES[i];
    const Method chebyshev = with_stages("chebyshev", s);
    const Method substeps = with_stages("euler-substeps", s);
    assert_close(field(&chebyshev, "real_interval"), 2 * s * s, 1e-12);
    assert_close(field(&substeps, "real_interval"), 2 * s, 1e-12);
    assert_close(field(&substeps, "r_s"), s, 1e-9);
  }
  assert_close(field_of("ssp2(40)", "r_s"), 39, 1e-9);
  assert_close(field_of("implicit-ssp2(64)", "a_stable"), 1, 0);
}

/* R = 1 + z + a z^2, whose minimum is -1 at a = 1/8. */
TEST(passing_one_by_little_ends_the_interval) {
  const double a = (1 - 1e-9) / 8;
  const Method method = method_of(2, (const double[]){0, 0, a, 0}, (const double[]){0, 1});
  assert_close(field(&method, "real_interval"), (1 - sqrt(1 - 8 * a)) / (2 * a), 1e-9);
  assert_close(trial_value("linear", "real_interval", &method, SETTINGS("tolerance=1e-8")), 1 / a, 1e-12);
}

/* R = 1 + z + z^2/2 + a z^3 has |R(iy)|^2 = 1 + (1/4 - 2a) y^4 + a^2 y^6. */
TEST(a_shallow_imaginary_interval_is_found) {
  const double a = 0.125 + 1e-8;
  const Method method =
      method_of(3, (const double[]){0, 0, 0, 2 * a, 0, 0, 0, 0.5, 0}, (const double[]){0, 0, 1});
  assert_close(field(&method, "imaginary_interval"), sqrt(2 * a - 0.25) / a, 1e-6);
}

TEST(the_theta_method_and_the_rational_pairs) {
  for (int k = 0; k <= 10; k++) {
    const double theta = k / 10.0;
    const Method method =
        method_of(2, (const double[]){0, 0, theta, 1 - theta}, (const double[]){theta, 1 - theta});
    const Method pair = {.kind = METHOD_RRK, .stages = 2, .alpha = 1 - theta, .beta = 2};
    assert_close(field(&method, "r_s"), 1 / (2 * theta - 1), 1e-13);
    assert_close(field(&pair, "r_s"), 1 / (2 * theta - 1), 1e-13);
    assert_close(field(&pair, "a_stable"), theta <= 0.5, 0);
    assert_close(field(&pair, "stability_at_infinity"), k == 10 ? INFINITY : theta / (theta - 1), 1e-13);
  }
}

static Method third_order_sdirk(double g) {
  const double b3 = 1.0 / 6 - g + g * g;
  return method_of(3, (const double[]){g, 0, 0, 1, g, 0, 0, 1, g},
                   (const double[]){0.5 + g, 0.5 - g - b3, b3});
}

/* Hairer and Wanner, Section IV.6: A-stable for 1/3 <= gamma <= 1.06857902. The second zero of the cubic that
 * makes R vanish at infinity gives 75.6 degrees. */
TEST(the_edges_of_a_stability_are_sharp) {
  static const struct {
    double gamma;
    bool is_stable;
  } CASES[] = {{1.0 / 3 - 1e-9, false}, {1.0 / 3, true}, {1.06857902, true}, {1.06857903, false}};
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const Method method = third_order_sdirk(CASES[i].gamma);
    assert_close(field(&method, "a_stable"), CASES[i].is_stable, 0);
  }
  const Method method = third_order_sdirk(0.158983899988677);
  assert_close(field(&method, "stability_angle"), 75.6, 1e-4);
}

TEST(a_pole_counts_unless_it_cancels) {
  /* The island around z = 1 / (-0.1 + i) is a millionth wide, and meets neither axis. */
  const Method island =
      method_of(3, (const double[]){1, 0, 0, 0, -0.1, 1, 0, -1, -0.1}, (const double[]){1 - 1e-6, 1e-6, 0});
  assert_true(isinf(field(&island, "imaginary_interval")) && isinf(field(&island, "real_interval")));
  assert_close(field(&island, "a_stable"), 0, 0);
  assert_close(field(&island, "r_s"), 5, 1e-4);
  assert_close(field(&island, "stability_angle"), atan(10) * 180 / M_PI, 1e-5);

  const Method on_axis = method_of(2, (const double[]){1, 0, 0, -1}, (const double[]){1 - 1e-6, 1e-6});
  assert_close(field(&on_axis, "real_interval"), 1, 1e-5);

  /* Its two stages are equal, so it is implicit Euler, although A has the eigenvalue -1. */
  const Method twins = method_of(2, (const double[]){0, 1, 1, 0}, (const double[]){0.5, 0.5});
  assert_close(field(&twins, "l_stable"), 1, 0);
  assert_close(field(&twins, "r_s"), -1, 1e-12);
}

/* Adds a stage that always equals stage j, and takes over part of its column. A gains the eigenvalue `mode`,
 * and R stays as it is. */
static Method with_twin(Random *random, const Method *method, int j, double mode) {
  const int s = method->stages;
  const int n = s + 1;
  Method twin = *method;
  twin.stages = n;
  for (int i = 0; i < n; i++) {
    double *row = i < s ? &twin.a[i * n] : twin.b;
    memcpy(row, i < s ? &method->a[i * s] : method->b, (size_t)s * sizeof(double));
    row[s] = i == s || random_uniform(random, 0, 1) < 0.5 ? random_uniform(random, 0.25, 1) : 0;
    row[j] -= row[s];
  }
  memcpy(&twin.a[s * n], &twin.a[j * n], (size_t)n * sizeof(double));
  twin.a[s * n + j] -= mode;
  twin.a[s * n + s] += mode;
  return method_of(n, twin.a, twin.b);
}

/* The same R again. Modes that the start of a step did not excite become modes that the weights do not see.
 */
static Method transposed(const Method *method) {
  const int s = method->stages;
  Method other = *method;
  for (int k = 0; k < s * s; k++) {
    other.a[k] = method->a[k % s * s + k / s] * method->b[k % s] / method->b[k / s];
  }
  return method_of(s, other.a, other.b);
}

TEST(redundant_stages_change_nothing) {
  static const char *const NAMES[] = {"heun2",      "rk4",          "gauss(2)", "radau2a(1)",
                                      "radau2a(2)", "lobatto3a(2)", "sdirk34"};
  static const char *const FIELDS[] = {"r_s",           "a_stable",           "l_stable",
                                       "real_interval", "imaginary_interval", "stability_angle"};
  static const double MODES[] = {-0.5, -1.0 / 3, -1, 0, 0.25};
  Random random = {1};
  for (size_t k = 0; k < 560; k++) {
    const char *name = NAMES[k % COUNT_OF(NAMES)];
    Method method = method_named(name);
    for (size_t twins = 0; twins <= k % 4; twins++) {
      const int stage = (int)random_uniform(&random, 0, method.stages);
      method = with_twin(&random, &method, stage, MODES[k % COUNT_OF(MODES)]);
    }
    method = k % 3 ? method : transposed(&method);
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
      assert_close(field(&method, FIELDS[i]), field_of(name, FIELDS[i]), 1e-8);
    }
  }
}

/* R = (1 + z/2 - z^3/8) / (1 - z/2), after (1 + z/2)^2 has cancelled. It is 1 at z = -sqrt(8). */
TEST(a_double_factor_does_not_end_the_interval) {
  const double a[5][5] = {{0}, {0.5}, {0, 0, 0.5}, {0, 0, 0.5, -0.5}, {0.5, 0.5, 0.5, 0, -0.5}};
  double entries[25];
  memcpy(entries, a, sizeof entries);
  const Method method = method_of(5, entries, (const double[]){0, 0, 0, 0.5, 0.5});
  assert_close(field(&method, "real_interval"), sqrt(8), 1e-12);
}

/* R = (1 + 3z/4) / (1 - z/4 - z^2/100000). Only entries beyond the Hessenberg form move P's last term. */
TEST(rounding_does_not_raise_the_degree) {
  const Method method = method_of(
      4, (const double[]){1, -0.74999, -0.5, 0.5, 1, -0.25, -0.5, 0, 1, -0.25, -0.5, 0, 1, 0.75, -0.5, -1},
      (const double[]){1, -0.25, 0, 0.25});
  assert_close(field(&method, "stability_at_infinity"), 0, 0);
}

/* BA + A^T B = b b^T makes |R| = 1 on the imaginary axis and at infinity. A is nearly singular here, so that
 * rounding moves that limit by far more than it moves R elsewhere, and can put a pole on either side of the
 * axis. */
TEST(a_nearly_singular_symplectic_method_is_a_stable) {
  static const double SKEWS[] = {1e-3, 1e-6, 1e-9};
  int failures = 0;
  Random random = {1};
  for (int k = 0; k < 900; k++) {
    const int s = 3 + k % 7;
    Method method = method_random(&random, s, SHAPE_FULL, -1);
    for (int i = 0; i < s; i++) {
      for (int j = 0; j <= i; j++) {
        const double skew = i == j ? 0 : method.a[i * s + j] * method.b[i] * SKEWS[k / 300];
        method.a[i * s + j] = method.b[j] / 2 + skew / method.b[i];
        method.a[j * s + i] = method.b[i] / 2 - skew / method.b[j];
      }
    }
    Trial *trial = trial_run("linear", &method, 1, NULL);
    if (trial_failed(trial, 0)) {
      failures++;
      assert_true(SKEWS[k / 300] < 1e-8);
    } else {
      assert_string_equal(trial_word(trial, "a_stable", 0), "true");
      assert_close(fabs(trial_field(trial, "stability_at_infinity", 0)), 1, 0);
    }
    trial_free(trial);
  }
  assert_in_range(failures, 0, 15);
}

TEST(a_family_with_one_polynomial_has_one_answer) {
  const Method methods[] = {method_named("gill4"), method_named("ralston4"), method_named("kutta3"),
                            method_named("rk4")};
  Trial *trial = trial_run("linear", methods, COUNT_OF(methods), NULL);
  for (size_t i = 0; i < COUNT_OF(methods); i++) {
    assert_true(has_same_bits(trial_field(trial, "r_s", i), field_of(i == 2 ? "ssp33" : "kutta38", "r_s")));
  }
  char *proof = trial_proof(trial, 2);
  assert_string_equal(proof, "{\"numerator\": [1, 1, 0.5, 0.16666666666666666], \"denominator\": [1]}");
  free(proof);
  trial_free(trial);
}

TEST(a_wider_tolerance_sees_through_rounded_coefficients) {
  static const char *const NAMES[] = {"rk4",      "kuntzmann3", "dormand-prince", "gauss(3)",
                                      "gauss(8)", "radau2a(5)", "lobatto3a(4)",   "lobatto3b(5)",
                                      "sdirk34",  "kencarp4",   "kvaerno5",       "chebyshev(7)"};
  static const char *const FIELDS[] = {"r_s", "a_stable", "l_stable", "real_interval", "imaginary_interval"};
  for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
    const Method method = method_rounded(NAMES[i], 7);
    for (size_t k = 0; k < COUNT_OF(FIELDS); k++) {
      assert_close(trial_value("linear", FIELDS[k], &method, SETTINGS("tolerance=1e-5")),
                   field_of(NAMES[i], FIELDS[k]), 1e-3);
    }
  }
}

TEST(what_rounding_hides_is_a_failure) {
  const Method methods[] = {
      method_of(2, (const double[]){0, 0, 1e-11, 0}, (const double[]){1 - 0.5e11, 0.5e11}),
      method_of(1, (const double[]){1e200}, (const double[]){1}),
      /* Its interval would end at a pole near z = -2 that all but cancels. */
      method_of(2, (const double[]){0.7001, -0.2, 1.2, -0.7}, (const double[]){1.2, -0.2})};
  Trial *trial = trial_run("linear", methods, COUNT_OF(methods), NULL);
  for (size_t i = 0; i < COUNT_OF(methods); i++) {
    assert_true(trial_failed(trial, i) && isnan(trial_field(trial, "r_s", i)));
    assert_string_equal(trial_word(trial, "a_stable", i), "unknown");
  }
  trial_free(trial);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(fields_match_the_reference),
      cmocka_unit_test(the_classical_families_are_a_stable),
      cmocka_unit_test(the_diagonal_methods_in_use_are_l_stable),
      cmocka_unit_test(many_stages_and_touching),
      cmocka_unit_test(passing_one_by_little_ends_the_interval),
      cmocka_unit_test(a_shallow_imaginary_interval_is_found),
      cmocka_unit_test(the_theta_method_and_the_rational_pairs),
      cmocka_unit_test(the_edges_of_a_stability_are_sharp),
      cmocka_unit_test(a_pole_counts_unless_it_cancels),
      cmocka_unit_test(redundant_stages_change_nothing),
      cmocka_unit_test(a_double_factor_does_not_end_the_interval),
      cmocka_unit_test(rounding_does_not_raise_the_degree),
      cmocka_unit_test(a_nearly_singular_symplectic_method_is_a_stable),
      cmocka_unit_test(a_family_with_one_polynomial_has_one_answer),
      cmocka_unit_test(a_wider_tolerance_sees_through_rounded_coefficients),
      cmocka_unit_test(what_rounding_hides_is_a_failure),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
