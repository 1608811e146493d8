#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"
#include "pde/session.h"
#include "support/check.h"
#include "support/trial.h"

static Trial *run(const char *method, const char *const *settings) {
  const Method made = method_named(method);
  return trial_run("convergence", &made, 1, settings);
}

TEST(errors_match_the_reference_table) {
  Reference table = reference_read("convergence.csv");
  assert_true(table.rows > 0);
  for (size_t row = 0; row < table.rows; row++) {
    char *problem = format_string("problem=%s", reference_text(&table, row, "problem"));
    char *dt = format_string("dt=%s", reference_text(&table, row, "dt"));
    char *t_end = format_string("t_end=%s", reference_text(&table, row, "t_end"));
    Trial *trial =
        run(reference_text(&table, row, "method"), SETTINGS(problem, dt, t_end, "grids=32 64 128"));
    const char *const columns[] = {"error_32", "error_64", "error_128"};
    for (int level = 0; level < 3; level++) {
      assert_close(trial_level(trial, "errors", level, 0), reference_real(&table, row, columns[level]), 1e-6);
    }
    assert_close(trial_field(trial, "error", 0), reference_real(&table, row, "error_128"), 1e-6);
    assert_close(trial_field(trial, "observed_order", 0),
                 log2(reference_real(&table, row, "error_64") / reference_real(&table, row, "error_128")),
                 1e-5);
    assert_string_equal(trial_word(trial, "verdict", 0), "converges");
    trial_free(trial);
    free(problem);
    free(dt);
    free(t_end);
  }
  reference_free(&table);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(errors_match_the_reference_table),
  };
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  session_stop();
  return failures;
}
