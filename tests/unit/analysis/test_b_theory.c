/* The analysis b_theory, against the reference table, the literature, and the bounds that it speaks of. */
#include <stdio.h>

#include "base/memory.h"
#include "support/brackets.h"
#include "support/check.h"

static const double TOLERANCE = 1e-6;

static double coercivity_of(const Method *method) {
  Trial *trial = trial_run("b_theory", method, 1, NULL);
  assert_false(trial_failed(trial, 0));
  const double value = trial_field(trial, "coercivity", 0);
  trial_free(trial);
  return value;
}

/* The first letters of bsi_stable, bs_stable, bi_consistent and b_consistent. */
static void check_verdicts(const Method *method, const char *expected) {
  static const char *const FIELDS[] = {"bsi_stable", "bs_stable", "bi_consistent", "b_consistent"};
  Trial *trial = trial_run("b_theory", method, 1, NULL);
  char letters[COUNT_OF(FIELDS) + 1] = {0};
  for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
    letters[i] = trial_word(trial, FIELDS[i], 0)[0];
  }
  assert_string_equal(letters, expected);
  trial_free(trial);
}

TEST(matches_the_reference_table) {
  Reference table = reference_read("methods.csv");
  for (size_t row = 0; row < table.rows; row++) {
    const Method method = method_named(reference_text(&table, row, "method"));
    assert_close(coercivity_of(&method), reference_real(&table, row, "coercivity"), TOLERANCE);
    assert_true(trial_value("b_theory", "algebraically_stable", &method, NULL) ==
                (reference_real(&table, row, "rho") >= 0));
  }
  reference_free(&table);
}

/* Gauss has min 1/(2 c_i (1 - c_i)), Radau IIA 1/(2 c_(s-1)), and Lobatto IIIC 0. */
TEST(matches_the_closed_forms_for_many_stages) {
  for (int s = 5; s <= 12; s += 7) {
    char name[32];
    snprintf(name, sizeof name, "gauss(%d)", s);
    Method method = method_named(name);
    assert_close(coercivity_of(&method), 1 / (2 * method.c[s / 2] * (1 - method.c[s / 2])), TOLERANCE);
    snprintf(name, sizeof name, "radau2a(%d)", s);
    method = method_named(name);
    assert_close(coercivity_of(&method), 1 / (2 * method.c[s - 2]), TOLERANCE);
    snprintf(name, sizeof name, "lobatto3c(%d)", s);
    method = method_named(name);
    assert_true(coercivity_of(&method) == 0);
  }
}

TEST(judges_the_classical_methods) {
  static const char *const CASES[][2] = {
      {"gauss(3)", "tttt"},     {"radau1a(4)", "tttt"},   {"sdirk22", "tttt"},   {"lobatto3c(2)", "tttt"},
      {"lobatto3c(3)", "ffff"}, {"lobatto3b(3)", "tftf"}, {"trapezoid", "ffuu"}, {"lobatto3a(3)", "ffuu"},
      {"euler", "tftu"},        {"heun2", "ffuu"},        {"rk4", "ffuu"},       {"kvaerno3", "ffuu"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const Method method = method_named(CASES[i][0]);
    check_verdicts(&method, CASES[i][1]);
  }
}

TEST(equal_nodes_need_a_witness_that_treats_them_alike) {
  const double b[] = {0.5, 0.5};
  /* The implicit midpoint rule written twice is stable, though independent stages would not be. */
  Method method = method_of(2, (double[]){0.25, 0.25, 0.25, 0.25}, b);
  check_verdicts(&method, "uuuu");
  /* A has the eigenvalue -1, so one z for both stages meets a pole. Only the second weights see it. */
  method = method_of(2, (double[]){0, 1, 1, 0}, b);
  check_verdicts(&method, "fuuu");
  method = method_of(2, (double[]){0, 1, 1, 0}, (double[]){0.25, 0.75});
  check_verdicts(&method, "ffuu");
  /* Finite bounds hold whatever the nodes are. */
  method = method_of(2, (double[]){1, 0, 0.5, 0.5}, b);
  check_verdicts(&method, "tttt");
}

TEST(an_unused_stage_counts_only_for_the_stages) {
  const Method method = method_of(2, (double[]){1, 0, 0.5, -2}, (double[]){1, 0});
  check_verdicts(&method, "ftft");
  assert_close(coercivity_of(&method), -0.5, TOLERANCE);
}

TEST(a_nearly_singular_matrix_fails) {
  const Method method = method_of(2, (double[]){1, 1, 1, 1 - 1e-12}, (double[]){0.5, 0.5});
  Trial *trial = trial_run("b_theory", &method, 1, NULL);
  assert_true(trial_has_note(trial, "nearly singular", 0));
  assert_true(isnan(trial_field(trial, "coercivity", 0)));
  trial_free(trial);
}

TEST(the_coercivity_is_where_the_bounds_become_infinite) {
  Random random = {4};
  for (int round = 0; round < 160; round++) {
    const Method method = method_random(&random, 1 + round % 8, round % 5 ? SHAPE_FULL : SHAPE_DIAGONAL, -1);
    const Method shuffled = method_shuffled(&random, &method);
    const double coercivity = coercivity_of(&method);
    assert_close(coercivity_of(&shuffled), coercivity, TOLERANCE);
    check_verdicts(&method, coercivity > 0 ? "tttt" : "ffff");
    if (round % 5 == 0) {
      continue; /* a triangular A can pass 1e6 well before */
    }
    const double margin = 1e-3 * (1 + fabs(coercivity));
    Trial *below = bracket_trial("bsi", &method, 1, coercivity - margin, INFINITY);
    Trial *above = bracket_trial("bsi", &method, 1, coercivity + margin, INFINITY);
    assert_true(bracket_ends(below, "bsi", 0).upper < INFINITY);
    assert_true(bracket_ends(above, "bsi", 0).lower == INFINITY);
    trial_free(below);
    trial_free(above);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(matches_the_reference_table),
      cmocka_unit_test(matches_the_closed_forms_for_many_stages),
      cmocka_unit_test(judges_the_classical_methods),
      cmocka_unit_test(equal_nodes_need_a_witness_that_treats_them_alike),
      cmocka_unit_test(an_unused_stage_counts_only_for_the_stages),
      cmocka_unit_test(a_nearly_singular_matrix_fails),
      cmocka_unit_test(the_coercivity_is_where_the_bounds_become_infinite),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
