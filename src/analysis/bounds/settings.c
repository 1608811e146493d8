/* The settings and the notes of a bracket. */
#include "analysis/bounds/bracket.h"

const SettingSpec BRACKET_SETTINGS[BRACKET_SETTING_COUNT] = {
    [SETTING_HM] = {"hm", "the step times the one-sided Lipschitz constant", SETTING_REAL, .fallback = "0"},
    [SETTING_DISK] = {"disk", "the signed radius R of the class D(R); without it, a half-plane",
                      SETTING_REAL},
};

const NoteSpec BRACKET_NOTES[BRACKET_NOTE_COUNT] = {
    [NOTE_NO_CLASS] = {"hm and disk give no problem class, which needs a finite hm, disk != 0 and "
                       "2*hm/disk > -1",
                       true},
    [NOTE_WIDE] = {"a bracket is wider than 1e-6, though both of its ends are checked", true},
    [NOTE_NO_UPPER] = {"no upper bound passed its check, so only the lower one is given", true},
};

/* The setting's value if it is a constant, and else one that suits any value of the other. */
static double constant_or(const Setting *setting, double harmless) {
  const bool is_known = setting->present && setting->expr && expr_is_constant(setting->expr);
  return is_known ? expr_evaluate_at(setting->expr, NULL, 0, NULL) : harmless;
}

bool bracket_prepare(AnalysisPlan *plan, unsigned kinds, int *culprit, Error *error) {
  (void)kinds;
  const double hm = constant_or(&plan->settings[SETTING_HM], 0);
  const double disk = constant_or(&plan->settings[SETTING_DISK], INFINITY);
  if (!isfinite(hm)) {
    *culprit = SETTING_HM;
    return fail_input(error, "`hm` must be finite");
  }
  ProblemClass problems;
  if (!problem_class_make(hm, disk, &problems)) {
    *culprit = SETTING_DISK;
    return fail_input(error,
                      "`disk` gives no problem class: it must not be 0, and 2*hm/disk must be above -1");
  }
  return true;
}
