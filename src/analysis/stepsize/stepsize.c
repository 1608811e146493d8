/* The analysis `stepsize`. A linear operator's spectrum is computed once, for the coefficient 1, and each
 * point scales its steps. */
#include "analysis/operator.h"
#include "analysis/stepsize/limits.h"
#include "base/memory.h"
#include "base/number.h"

enum { PROBLEM, GRID, MATRIX, COEFFICIENT, STIFFNESS, TOLERANCE, EIGENVALUE_ERROR };
enum { STABLE_STEP, CONTRACTIVE_STEP };

static const SettingSpec SETTINGS[] = {
    [PROBLEM] = {"problem", "the built-in problem whose operator it is", SETTING_WORD,
                 .words = PROBLEM_NAMES},
    [GRID] = {"grid", "the problem's n, with h = 1/n", SETTING_INTEGER, .fallback = NULL},
    [MATRIX] = {"matrix", "a Matrix Market or PETSc binary file with the A of u' = Au", SETTING_PATH,
                .fallback = NULL},
    [COEFFICIENT] = {"coefficient", "the problem's coefficient, or a factor on the matrix", SETTING_REAL,
                     .fallback = "1"},
    [STIFFNESS] = {"stiffness", "the decay rate of prothero-robinson", SETTING_REAL, .fallback = "1e6"},
    [TOLERANCE] = {"tolerance", "how far the method's coefficients may be off", SETTING_REAL,
                   .fallback = "1e-12"},
    [EIGENVALUE_ERROR] =
        {"eigenvalue_tolerance",
         "the largest error, over the operator's norm, of an eigenvalue that may set the step", SETTING_REAL,
         .fallback = "1e-6"},
};

static const FieldSpec FIELDS[] = {
    [STABLE_STEP] = {"stable_step",
                     "the step up to which the computed eigenvalues stay in the stability region",
                     .varies_by_machine = true},
    [CONTRACTIVE_STEP] = {"contractive_step", "the step up to which no two solutions draw apart: 2 alpha r",
                          .varies_by_machine = true},
};

static const NoteSpec NOTES[] = {
    [NOTE_ONLY_OUTER] =
        {"stable_step rests on only part of the spectrum, sampled from its edge, so it may be a "
         "little too long",
         false},
    [NOTE_ONLY_ENDS] = {"stable_step rests on only part of the spectrum: its ends, which decide it", false},
    [NOTE_NOT_NORMAL] = {"the operator is not normal, so a solution can grow for a while within stable_step",
                         false},
    [NOTE_GROWING_MODE] =
        {"an eigenvalue has a positive real part, so stable_step is 0; the equation is u' = Au, "
         "not u' = -Au",
         false},
    [NOTE_NOT_DISSIPATIVE] = {"the operator's log_norm is positive, so contractive_step is 0", false},
    [NOTE_RATIONAL] =
        {"a rational scheme has no contractive_step, and its stable_step holds for one mode at a "
         "time",
         false},
    [NOTE_JACOBIAN] = {"the problem is nonlinear: stable_step is for its initial state, and there is no "
                       "contractive_step",
                       false},
    [NOTE_DOUBTFUL_WITHIN] = {"some eigenvalues are ill-conditioned or did not converge; `rkatlas spectrum` "
                              "lists them",
                              false},
    [NOTE_ILL_CONDITIONED] =
        {"an ill-conditioned eigenvalue would set stable_step; `eigenvalue_tolerance: inf` "
         "accepts it",
         true},
    [NOTE_UNCONVERGED] = {"an eigenvalue that did not converge would set stable_step", true},
    [NOTE_NO_COCOERCIVITY] = {"the operator's cocoercivity did not converge", true},
    [NOTE_UNDECIDED] = {"rounding leaves the method's stability region or its radius in doubt", true},
    [NOTE_BAD_SETTING] = {"`coefficient`, `stiffness` or a tolerance is out of range", true},
};

static bool accepts(const OperatorSource *source, double coefficient) {
  return source->path ? isfinite(coefficient) : problem_accepts(source->problem, coefficient);
}

static bool only_scales(const OperatorSource *source) {
  return source->path || problem_is_linear(source->problem);
}

static int coefficient_setting(const OperatorSource *source) {
  return source->path || problem_has_grid(source->problem) ? COEFFICIENT : STIFFNESS;
}

static bool check_operator(const Setting *settings, const OperatorSource *source, int *culprit,
                           Error *error) {
  if (settings[PROBLEM].present == settings[MATRIX].present) {
    *culprit = settings[MATRIX].present ? MATRIX : -1;
    return fail_input(error, "`stepsize` needs one operator: either `problem` with `grid`, or `matrix`");
  }
  if (source->path) {
    *culprit = GRID;
    return !settings[GRID].present || fail_input(error, "a `matrix` has its own size, so it takes no `grid`");
  }
  if (problem_has_grid(source->problem) && !settings[GRID].present) {
    *culprit = PROBLEM;
    return fail_input(error, "%s needs a `grid`, such as `grid: 128`", PROBLEM_NAMES[source->problem]);
  }
  *culprit = GRID;
  return problem_check_grid(source->problem, source->grid, error);
}

static bool prepare(AnalysisPlan *plan, unsigned kinds, int *culprit, Error *error) {
  (void)kinds;
  OperatorSource source;
  plan_operator(plan, &source);
  if (!check_operator(plan->settings, &source, culprit, error)) {
    return false;
  }
  const int used = coefficient_setting(&source);
  *culprit = used == COEFFICIENT ? STIFFNESS : COEFFICIENT;
  if (plan->settings[*culprit].written) {
    return fail_input(error, "this operator takes `%s`, not `%s`", SETTINGS[used].name,
                      SETTINGS[*culprit].name);
  }
  *culprit = used;
  if (!expr_is_constant(plan->settings[used].expr)) {
    return only_scales(&source) ||
           fail_input(error,
                      "the spectrum of %s does not just scale, so `coefficient` must be a plain number",
                      PROBLEM_NAMES[source.problem]);
  }
  return accepts(&source, source.coefficient) ||
         fail_input(error, "%s cannot have the %s %s",
                    source.path ? "a matrix" : PROBLEM_NAMES[source.problem], SETTINGS[used].name,
                    number_exact(source.coefficient).text);
}

static bool open_operator(const AnalysisPlan *plan, void **state, Error *error) {
  OperatorSource source;
  plan_operator(plan, &source);
  if (only_scales(&source)) {
    source.coefficient = source.path && source.coefficient < 0 ? -1 : 1;
  }
  *state = modes_open(&source, error);
  return *state != NULL;
}

static void close_operator(void *state) {
  modes_close(state);
}

/* The operator at a point over the one whose spectrum is known; negative or NaN if there is no such factor.
 */
static double factor_at(const OperatorSource *source, double coefficient) {
  if (!accepts(source, coefficient)) {
    return NAN;
  }
  const double factor = coefficient / source->coefficient;
  return source->path ? factor : fabs(factor);
}

/* The zero operator moves nothing, whatever the step. */
static double scaled_step(double step, double factor) {
  return factor == 0 && !isnan(step) ? INFINITY : step / factor;
}

static void compute(const AnalysisPlan *plan, void *state, const AnalysisBatch *batch) {
  (void)plan;
  const Modes *modes = state;
  const Column coefficients = batch->settings[coefficient_setting(&modes->source)];
  Method method;
  for (size_t k = 0; k < batch->count; k++) {
    const size_t point = batch->points[k];
    const double factor = factor_at(&modes->source, column_at(coefficients, point));
    const double tolerance = column_at(batch->settings[TOLERANCE], point);
    const double eigenvalue_tolerance = column_at(batch->settings[EIGENVALUE_ERROR], point);
    if (!(factor >= 0 && tolerance >= 0 && eigenvalue_tolerance >= 0)) {
      analysis_note(batch, point, NOTE_BAD_SETTING);
      continue;
    }
    method_from_batch(batch->methods, point, &method);
    const StepLimits limits = step_limits(modes, &method, tolerance, eigenvalue_tolerance);
    batch->fields[STABLE_STEP][point] = scaled_step(limits.stable, factor);
    batch->fields[CONTRACTIVE_STEP][point] = scaled_step(limits.contractive, factor);
    batch->notes[point] |= (uint16_t)limits.notes;
  }
}

const AnalysisType stepsize_analysis = {
    .name = "stepsize",
    .summary = "the largest stable and the largest contractive step on an operator",
    .cost = COST_MODERATE,
    .settings = SETTINGS,
    .setting_count = COUNT_OF(SETTINGS),
    .fields = FIELDS,
    .field_count = COUNT_OF(FIELDS),
    .notes = NOTES,
    .note_count = COUNT_OF(NOTES),
    .prepare = prepare,
    .open = open_operator,
    .close = close_operator,
    .compute = compute,
};
