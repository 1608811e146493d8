#include <stdio.h>

#include "support/check.h"
#include "support/trial.h"

static double coefficient(const Method *method) {
  return trial_value("ssp", "ssp_coefficient", method, NULL);
}

static double coefficient_of(const char *family, int s) {
  char name[32];
  snprintf(name, sizeof name, s ? "%s(%d)" : "%s", family, s);
  const Method method = method_named(name);
  return coefficient(&method);
}

TEST(coefficients_match_the_reference) {
  Reference table = reference_read("methods.csv");
  for (size_t row = 0; row < table.rows; row++) {
    assert_close(coefficient_of(reference_text(&table, row, "method"), 0),
                 reference_real(&table, row, "ssp_coefficient"), 1e-6);
  }
  reference_free(&table);
}

TEST(the_optimal_families_have_their_known_coefficients) {
  for (int n = 2; n <= 8; n++) {
    const int s = n * n - n % 2;
    assert_close(coefficient_of("euler-substeps", s), s, 1e-12);
    assert_close(coefficient_of("ssp2", s), s - 1, 1e-12);
    assert_close(coefficient_of("ssp3", n * n), n * n - n, 1e-12);
    assert_close(coefficient_of("implicit-ssp2", s), 2 * s, 1e-12);
    assert_close(coefficient_of("implicit-ssp3", s), s - 1 + sqrt(s * s - 1), 1e-12);
  }
  assert_close(coefficient_of("ssp104", 0), 6, 1e-12);
  assert_close(coefficient_of("ssp54", 0), 1.50818005, 1e-8);
}

TEST(very_large_and_very_small_radii_are_resolved) {
  const Method nearly_implicit = method_named("theta(1e-8)");
  assert_close(coefficient(&nearly_implicit), 1e8, 1e-7);

  /* The entry a31 - r a32 a21 is the first to vanish. */
  const Method fragile =
      method_of(3, (const double[]){0, 0, 0, 1, 0, 0, 1e-9, 0.5, 0}, (const double[]){0.25, 0.25, 0.5});
  assert_close(coefficient(&fragile), 2e-9, 1e-9);
}

TEST(a_negative_entry_counts_only_if_it_matters) {
  const Method unused = method_of(2, (const double[]){0, 0, -1, 0}, (const double[]){1, 0});
  const Method rounding = method_of(2, (const double[]){-1e-17, 0, 1, 0}, (const double[]){0.5, 0.5});
  assert_close(coefficient(&unused), 1, 1e-14);
  assert_close(coefficient(&rounding), 1, 1e-14);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(coefficients_match_the_reference),
      cmocka_unit_test(the_optimal_families_have_their_known_coefficients),
      cmocka_unit_test(very_large_and_very_small_radii_are_resolved),
      cmocka_unit_test(a_negative_entry_counts_only_if_it_matters),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
