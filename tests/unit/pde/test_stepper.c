#include "base/memory.h"
#include "pde/problem/state.h"
#include "pde/session.h"
#include "pde/stepper/stepper.h"
#include "support/check.h"
#include "support/methods.h"
#include "support/stock.h"

#include <lapacke.h>

/* A new state: where the run ends on a fresh stepper. */
static double *finish(const System *system, const Run *run, const double *start) {
  Stepper *stepper = stepper_create(system, "");
  assert_int_equal(stepper_run(stepper, run, start, DBL_MAX), RUN_OK);
  double *y = memcpy(state_create(system->size), stepper_state(stepper), system->size * sizeof *y);
  stepper_destroy(stepper);
  return y;
}

/* Releases both. */
static void assert_states_agree(const System *system, double *actual, double *expected, double tolerance) {
  const double gap = system_distance(system, actual, expected, actual) / system_norm(system, expected);
  state_destroy(actual);
  state_destroy(expected);
  if (!(gap <= tolerance)) {
    fail_msg("%s: the states differ by %g", system->equation->summary, gap);
  }
}

TEST(runs_agree_with_petscs_own_steppers) {
  static const char *const PAIRS[][3] = {
      {"euler", TSRK, TSRK1FE},
      {"bogacki-shampine", TSRK, TSRK3BS},
      {"rk4", TSRK, TSRK4},
      {"fehlberg", TSRK, TSRK5F},
      {"dormand-prince", TSRK, TSRK5DP},
      {"sdirk22", TSARKIMEX, TSARKIMEXL2},
      {"trbdf2", TSARKIMEX, TSARKIMEX2E},
      {"kencarp3", TSARKIMEX, TSARKIMEX3},
      {"kencarp4", TSARKIMEX, TSARKIMEX4},
      {"kencarp5", TSARKIMEX, TSARKIMEX5},
  };
  for (Problem problem = 0; problem < PROBLEM_COUNT; problem++) {
    System system = stock_system(problem, 12, problem_spread(problem) == SPREAD_DIFFUSION ? 0.05 : 1);
    double *start = stock_bump(&system);
    for (size_t k = 0; k < COUNT_OF(PAIRS); k++) {
      Method method = method_named(PAIRS[k][0]);
      if (strcmp(PAIRS[k][2], TSARKIMEXL2) == 0) { /* which has the same diagonal, and equal weights */
        method =
            method_of(2, (double[]){method.a[0], 0, 1 - 2 * method.a[0], method.a[0]}, (double[]){0.5, 0.5});
      }
      const Run run = {.method = &method, .dt = 0.02, .steps = 10};
      TS ts = stock_create(&system, PAIRS[k][1], PAIRS[k][2]);
      double *expected = stock_bump(&system);
      stock_run(ts, &system, &run, expected);
      TSDestroy(&ts);
      assert_states_agree(&system, finish(&system, &run, start), expected, 1e-10);
    }
    state_destroy(start);
    system_destroy(&system);
  }
}

/* R(z) = 1 + z b' (I - z A)^-1 1 */
static double stability_function(const Method *method, double z) {
  const int s = method->stages;
  double matrix[MAX_STAGES * MAX_STAGES];
  double stages[MAX_STAGES];
  lapack_int pivots[MAX_STAGES];
  for (int i = 0; i < s; i++) {
    stages[i] = 1;
    for (int j = 0; j < s; j++) {
      matrix[i * s + j] = (i == j) - z * method->a[i * s + j];
    }
  }
  assert_int_equal(LAPACKE_dgesv(LAPACK_ROW_MAJOR, s, 1, matrix, s, pivots, stages, 1), 0);
  double value = 1;
  for (int i = 0; i < s; i++) {
    value += z * method->b[i] * stages[i];
  }
  return value;
}

static void assert_scales_the_sine(const Method *method, int64_t n, double z, double factor) {
  System system = stock_system(PROBLEM_HEAT, n, 1);
  const double eigenvalue = -pow(2 * (double)n * sin(M_PI / (2 * (double)n)), 2);
  const Run run = {.method = method, .dt = z / eigenvalue, .steps = 3};
  double *expected = state_create(system.size);
  kernels()->combine(system.size, NULL, &(Term){pow(factor, 3), system.mode}, 1, expected);
  assert_states_agree(&system, finish(&system, &run, system.mode), expected, 1e-11);
  system_destroy(&system);
}

TEST(any_tableau_scales_a_mode_by_its_stability_function) {
  Random random = {4};
  for (int trial = 0; trial < 150; trial++) {
    const int s = 1 + trial % 7;
    Method method = method_random(&random, s, (Shape)(trial % 3), 0);
    for (int k = 0; k < s * s; k++) { /* zeros make blocks, and a singular A */
      method.a[k] *= random_uniform(&random, 0, 1) > 0.35;
    }
    method = trial % 5 ? method : method_shuffled(&random, &method);
    assert_scales_the_sine(&method, 3 + trial % 4, -0.05, stability_function(&method, -0.05));
  }
}

TEST(stiff_steps_are_right_for_singular_and_large_tableaus) {
  const char *const names[] = {"lobatto3a(4)", "lobatto3b(3)", "lobatto3c(2)",
                               "radau2a(3)",   "gauss(9)",     "trbdf2"};
  for (size_t k = 0; k < COUNT_OF(names); k++) {
    const Method method = method_named(names[k]);
    assert_scales_the_sine(&method, 40 + (int64_t)k, -0.5, stability_function(&method, -0.5));
  }
}

TEST(a_rational_pair_scales_a_mode_by_a_function_of_gamma) {
  const double pairs[][2] = {{0.5, 2}, {0.25, 3}, {-1, 0.3}, {1, 0.5}};
  for (size_t k = 0; k < COUNT_OF(pairs); k++) {
    const Method pair = {.kind = METHOD_RRK, .stages = 2, .alpha = pairs[k][0], .beta = pairs[k][1]};
    const double z = -0.1;
    assert_scales_the_sine(&pair, 6, z, 1 + z / (1 + (1 - pair.beta) * pair.alpha * z));
  }
}

TEST(a_spike_spreads_two_nodes_a_step) {
  const Method pair = method_named("rrk(1/2, 2)");
  const Problem problems[] = {PROBLEM_HEAT, PROBLEM_ADVECTION};
  for (size_t k = 0; k < COUNT_OF(problems); k++) {
    System system = stock_system(problems[k], 50, 1);
    double *spike = state_create(system.size);
    system_sample(&system, &(Profile){.kind = INITIAL_SPIKE}, spike);
    assert_true(spike[system_middle(&system)] == 1);
    for (int64_t steps = 1; steps <= 8; steps++) {
      double *y = finish(&system, &(Run){.method = &pair, .dt = 0.05, .steps = steps}, spike);
      for (size_t node = 0; node < system.size; node++) {
        const int64_t away = llabs((int64_t)node - (int64_t)system_middle(&system));
        assert_true(away < 2 * steps || (y[node] != 0) == (away == 2 * steps));
      }
      state_destroy(y);
    }
    state_destroy(spike);
    system_destroy(&system);
  }
}

TEST(a_rational_step_rests_at_an_equilibrium_and_breaks_down_at_its_pole) {
  System system = stock_system(PROBLEM_HEAT, 3, 1); /* where (1, 1) has the eigenvalue -9 */
  Stepper *stepper = stepper_create(&system, "");
  const Method pair = method_named("rrk(1/9, 0)");
  const Run run = {.method = &pair, .dt = 1, .steps = 1};
  assert_int_equal(stepper_run(stepper, &run, (double[]){0, 0}, 1), RUN_OK);
  assert_true(system_norm(&system, stepper_state(stepper)) == 0);
  assert_int_equal(stepper_run(stepper, &run, (double[]){1, 1}, DBL_MAX), RUN_BLOWS_UP);
  stepper_destroy(stepper);
  system_destroy(&system);
}

TEST(a_partition_that_covers_the_line_is_the_rational_scheme) {
  System system = stock_system(PROBLEM_BURGERS, 21, 0.1);
  const Method pair = method_named("rrk(1/2, 2)");
  Run run = {.method = &pair, .dt = 0.01, .steps = 5};
  double *start = stock_bump(&system);
  double *expected = finish(&system, &run, start);
  run.is_partitioned = true;
  run.explicit_nodes = 10;
  assert_states_agree(&system, finish(&system, &run, start), expected, 0);
  state_destroy(start);
  system_destroy(&system);
}

static const char *const MIXED[] = {"rk4",      "radau2a(3)", "rrk(1/2,2)",   "dop853",
                                    "kvaerno3", "euler",      "lobatto3a(3)", "sdirk22"};

TEST(bits_depend_on_neither_earlier_runs_nor_the_vector_width) {
  const Isa fastest = isa_current();
  const Method singular = method_of(1, (double[]){-1}, (double[]){1});
  for (Problem problem = 0; problem < PROBLEM_COUNT; problem++) {
    System system = stock_system(problem, problem == PROBLEM_HEAT2D ? 11 : 38, 1);
    double *start = stock_bump(&system);
    Stepper *used = stepper_create(&system, "");
    for (size_t k = 0; k < COUNT_OF(MIXED); k++) {
      const Method method = method_named(MIXED[k]);
      const Run run = {.method = &method, .dt = 2e-4, .steps = 4};
      double *expected = finish(&system, &run, start);
      for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
        isa_select(isa_is_supported(isa) ? isa : fastest);
        stepper_run(used, &(Run){.method = isa % 2 ? &method : &singular, .dt = 1, .steps = 40}, start, 1e6);
        assert_int_equal(stepper_run(used, &run, start, DBL_MAX), RUN_OK);
        assert_memory_equal(stepper_state(used), expected, system.size * sizeof *expected);
      }
      isa_select(fastest);
      state_destroy(expected);
    }
    stepper_destroy(used);
    state_destroy(start);
    system_destroy(&system);
  }
}

TEST(each_jacobian_is_the_derivative_of_its_right_side) {
  const double nudge = 1e-6;
  Random random = {7};
  for (Problem problem = 0; problem < PROBLEM_COUNT; problem++) {
    System system = stock_system(problem, 7, problem == PROBLEM_UPWIND ? -0.3 : 0.3);
    double *y = state_create(system.size);
    double *above = state_create(system.size);
    double *below = state_create(system.size);
    for (size_t k = 0; k < system.size; k++) {
      y[k] = random_uniform(&random, -1, 1);
    }
    Mat matrix = NULL;
    assert_int_equal(system_matrix(&system, y, &matrix), 0);
    for (PetscInt column = 0; column < (PetscInt)system.size; column++) {
      y[column] += nudge;
      system.equation->evaluate(&system, 0.3, y, above);
      y[column] -= 2 * nudge;
      system.equation->evaluate(&system, 0.3, y, below);
      y[column] += nudge;
      for (PetscInt row = 0; row < (PetscInt)system.size; row++) {
        double entry = 0;
        assert_int_equal(MatGetValue(matrix, row, column, &entry), 0);
        assert_true(fabs(entry - (above[row] - below[row]) / (2 * nudge)) < 1e-7);
      }
    }
    MatDestroy(&matrix);
    state_destroy(y);
    state_destroy(above);
    state_destroy(below);
    system_destroy(&system);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(runs_agree_with_petscs_own_steppers),
      cmocka_unit_test(any_tableau_scales_a_mode_by_its_stability_function),
      cmocka_unit_test(stiff_steps_are_right_for_singular_and_large_tableaus),
      cmocka_unit_test(a_rational_pair_scales_a_mode_by_a_function_of_gamma),
      cmocka_unit_test(a_spike_spreads_two_nodes_a_step),
      cmocka_unit_test(a_rational_step_rests_at_an_equilibrium_and_breaks_down_at_its_pole),
      cmocka_unit_test(a_partition_that_covers_the_line_is_the_rational_scheme),
      cmocka_unit_test(bits_depend_on_neither_earlier_runs_nor_the_vector_width),
      cmocka_unit_test(each_jacobian_is_the_derivative_of_its_right_side),
  };
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  session_stop();
  return failures;
}
