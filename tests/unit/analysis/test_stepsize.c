#include <math.h>

#include "analysis/stepsize/limits.h"
#include "pde/session.h"
#include "support/check.h"
#include "support/trial.h"

/* The negative root of 1 + z/2 + z^2/6 + z^3/24. */
static const double RK4_REAL_INTERVAL = 2.785293563405282;

static Trial *run(const char *name, const char *const *settings) {
  const Method method = method_named(name);
  return trial_run("stepsize", &method, 1, settings);
}

static void assert_steps(const char *name, const char *const *settings, double stable, double contractive) {
  Trial *trial = run(name, settings);
  assert_false(trial_failed(trial, 0));
  assert_close(trial_field(trial, "stable_step", 0), stable, 1e-8);
  assert_close(trial_field(trial, "contractive_step", 0), contractive, 1e-8);
  trial_free(trial);
}

static bool has_note(const char *name, const char *const *settings, const char *text) {
  Trial *trial = run(name, settings);
  const bool has = trial_has_note(trial, text, 0);
  trial_free(trial);
  return has;
}

TEST(heat_is_limited_by_the_real_interval) {
  const char *const *heat = SETTINGS("problem=heat", "grid=40", "coefficient=3");
  const double radius = 3 * 4 * 40 * 40 * pow(cos(M_PI / 80), 2);
  assert_steps("euler", heat, 2 / radius, 2 / radius);
  assert_steps("rk4", heat, RK4_REAL_INTERVAL / radius, 2 / radius);
  assert_steps("explicit-midpoint", heat, 2 / radius, 0);
  assert_steps("lobatto3a(2)", heat, INFINITY, 4 / radius);
  assert_steps("gauss(2)", heat, INFINITY, INFINITY);
  assert_steps("radau2a(1)", heat, INFINITY, INFINITY);
  assert_steps("rrk(1/2, 2)", heat, INFINITY, NAN);
  assert_steps("rrk(1/2, 3/2)", heat, 4 / radius, NAN); /* R(z) = 1 + z / (1 - z/4) */
  assert_steps("euler", SETTINGS("problem=prothero-robinson", "stiffness=50"), 0.04, 0.04);
}

TEST(transport_is_limited_by_the_courant_number) {
  const char *const *central = SETTINGS("problem=advection", "grid=40", "coefficient=-2");
  assert_steps("euler", central, 0, 0);
  assert_steps("rk4", central, sqrt(8) / 80, 0);
  assert_steps("gauss(1)", central, INFINITY, INFINITY);
  assert_steps("euler", SETTINGS("problem=upwind", "grid=40", "coefficient=2"), 1.0 / 80, 1.0 / 80);
  assert_steps("euler", SETTINGS("problem=upwind", "grid=40", "coefficient=0"), INFINITY, INFINITY);
  assert_steps("rk4", SETTINGS("problem=upwind", "grid=2000"), RK4_REAL_INTERVAL / 4000, 1.0 / 2000);
}

TEST(notes_say_what_the_steps_rest_on) {
  assert_false(has_note("rk4", SETTINGS("problem=upwind", "grid=40"), ""));
  assert_true(has_note("rk4", SETTINGS("problem=upwind", "grid=2000"), "only part of the spectrum"));
  assert_true(has_note("rk4", SETTINGS("problem=heat", "grid=2000"), "only part of the spectrum"));
  assert_true(has_note("rk4", SETTINGS("problem=burgers", "grid=20"), "nonlinear"));
  assert_true(has_note("rrk(1/2, 2)", SETTINGS("problem=heat", "grid=20"), "rational"));
  assert_true(has_note("rk4", SETTINGS("problem=heat", "grid=20", "tolerance=-1"), "out of range"));
}

/* Euler's steps where the eigenvalue -1 is good, and another is not. */
static StepLimits with_doubt(double real, double error, double eigenvalue_tolerance) {
  const EigenvalueQuality quality = isinf(error) ? EIGENVALUE_UNCONVERGED : EIGENVALUE_ILL_CONDITIONED;
  Eigenvalue eigenvalues[] = {{real, 0, error, quality}, {-1, 0, 0, EIGENVALUE_GOOD}};
  const Modes modes = {
      .source.path = "matrix",
      .spectrum = {
          .is_normal = true, .scale = 1, .eigenvalues = eigenvalues, .count = 2, .cocoercivity = {0.1, 0}}};
  const Method euler = method_named("euler");
  const StepLimits limits = step_limits(&modes, &euler, 1e-12, eigenvalue_tolerance);
  assert_close(limits.contractive, 0.2, 1e-12);
  return limits;
}

static void assert_limit(StepLimits limits, double stable, StepNote note) {
  assert_close(limits.stable, stable, 1e-10);
  assert_int_equal(limits.notes, 1U << note);
}

TEST(a_doubtful_eigenvalue_never_sets_the_step_unasked) {
  assert_limit(with_doubt(-0.5, 0.01, 1e-6), 2, NOTE_DOUBTFUL_WITHIN);
  assert_limit(with_doubt(-4, 0.01, 1e-6), NAN, NOTE_ILL_CONDITIONED);
  assert_limit(with_doubt(-4, 0.01, 0.1), 0.5, NOTE_DOUBTFUL_WITHIN);
  assert_limit(with_doubt(-4, INFINITY, INFINITY), NAN, NOTE_UNCONVERGED);
  assert_limit(with_doubt(NAN, INFINITY, INFINITY), NAN, NOTE_UNCONVERGED);
}

TEST(one_operator_is_computed_once) {
  Error error = {0};
  Modes *first = modes_open(&(OperatorSource){NULL, PROBLEM_HEAT, 30, 1}, true, &error);
  Modes *other = modes_open(&(OperatorSource){NULL, PROBLEM_HEAT, 31, 1}, true, &error);
  Modes *again = modes_open(&(OperatorSource){NULL, PROBLEM_HEAT, 30, 1}, true, &error);
  assert_ptr_equal(first, again);
  assert_ptr_not_equal(first, other);
  modes_close(first);
  assert_int_equal(again->spectrum.count, 1);
  modes_close(again);
  modes_close(other);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(heat_is_limited_by_the_real_interval),
      cmocka_unit_test(transport_is_limited_by_the_courant_number),
      cmocka_unit_test(notes_say_what_the_steps_rest_on),
      cmocka_unit_test(a_doubtful_eigenvalue_never_sets_the_step_unasked),
      cmocka_unit_test(one_operator_is_computed_once),
  };
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  session_stop();
  return failures;
}
