#include "cli/show/specimen.h"

#include <string.h>

#include "analysis/registry.h"
#include "base/memory.h"
#include "cli/show/source.h"

static void compute_nothing(const AnalysisPlan *plan, void *state, const AnalysisBatch *batch) {
  (void)plan;
  (void)state;
  (void)batch;
}

/* Stands in for an analysis that is not run, so that the slots of its fields stay, and are NaN. */
static const AnalysisType SKIPPED = {.compute = compute_nothing};

static bool has_label(const Config *config, const char *label) {
  for (int i = 0; i < config->analysis_count; i++) {
    if (strcmp(config->analyses[i].label, label) == 0) {
      return true;
    }
  }
  return false;
}

/* Its settings are constants, so it can move from one config to another. */
static void adopt(Config *config, const Config *defaults, int analysis) {
  for (int i = 0; i < defaults->field_count; i++) {
    ConfigField field = defaults->fields[i];
    if (field.analysis == analysis) {
      field.analysis = config->analysis_count;
      field.slot = config->slot_count++;
      config->fields[config->field_count++] = field;
    }
  }
  config->analyses[config->analysis_count++] = defaults->analyses[analysis];
}

static void compose(Specimen *specimen) {
  const Config *family = specimen->family;
  const Config *defaults = specimen->defaults;
  Config *config = &specimen->config;
  *config = *family;
  config->where = NULL;
  config->analyses =
      allocate((size_t)family->analysis_count + (size_t)defaults->analysis_count, sizeof(AnalysisPlan));
  config->fields = allocate((size_t)family->field_count + (size_t)defaults->field_count, sizeof(ConfigField));
  memcpy(config->fields, family->fields, (size_t)family->field_count * sizeof(ConfigField));
  for (int i = 0; i < family->analysis_count; i++) {
    AnalysisPlan *plan = &config->analyses[i];
    *plan = family->analyses[i];
    plan->when = NULL;
    plan->type = is_algebraic(plan->type) ? plan->type : &SKIPPED;
  }
  for (int i = 0; i < defaults->analysis_count; i++) {
    if (!has_label(family, defaults->analyses[i].label)) {
      adopt(config, defaults, i);
    }
  }
}

static void remark(Specimen *specimen, int analysis, const char *text, bool is_failure) {
  specimen->remarks =
      reserve(specimen->remarks, &specimen->remark_capacity, specimen->remark_count + 1, sizeof(Remark));
  specimen->remarks[specimen->remark_count++] = (Remark){analysis, text, is_failure};
}

/* Builds the method, and notes what is odd about its coefficients. */
static bool build_method(Specimen *specimen, Error *error) {
  Evaluator *evaluator = evaluator_open_family(&specimen->config);
  const Evaluation evaluation = evaluator_run_point(evaluator, specimen->inputs);
  const Expr *where = specimen->family->where;
  if (where && !expr_holds(expr_evaluate_at(where, evaluation.slots, 0, NULL))) {
    remark(specimen, -1, "the config's `where` excludes this point from its survey", false);
  }
  if (specimen->member->kind == METHOD_RRK) {
    remark(specimen, -1, "a rational step mixes the modes, so what `linear` says holds for one mode alone",
           false);
  }
  Tally *tally = allocate(1, sizeof *tally);
  evaluator_count(evaluator, tally);
  for (int note = 0; note < FAMILY_NOTE_COUNT; note++) {
    if (tally->family_notes[note] > 0) {
      remark(specimen, -1, FAMILY_NOTES[note], false);
    }
  }
  free(tally);
  const bool exists = evaluator_method(evaluator, 0, &specimen->method);
  const bool is_finite = evaluation.status[0] == STATUS_OK;
  evaluator_close(evaluator);
  return (exists && is_finite) ||
         fail_input(error, "%s is undefined at this point: %s", specimen_name(specimen),
                    exists ? "a coefficient is not finite" : FAMILY_NOTES[FAMILY_NO_METHOD]);
}

static void list_analyses(Specimen *specimen) {
  const Config *config = &specimen->config;
  specimen->shown = allocate((size_t)config->analysis_count, sizeof(int));
  for (const AnalysisType *const *type = ANALYSES; *type; type++) {
    for (int i = 0; i < config->analysis_count; i++) {
      if (config->analyses[i].type == *type) {
        specimen->shown[specimen->shown_count++] = i;
      }
    }
  }
}

static void gather_notes(Specimen *specimen, int analysis) {
  const AnalysisType *type = specimen->config.analyses[analysis].type;
  for (int note = 0; note < type->note_count; note++) {
    if (evaluator_notes(specimen->evaluator, analysis, 0) >> note & 1U) {
      remark(specimen, analysis, type->notes[note].text, type->notes[note].is_failure);
    }
  }
}

bool specimen_open(Specimen *specimen, const SpecimenRequest *request, Error *error) {
  const Config *family = specimen->family = load_subject(request, error);
  if (!family || !read_places(family, request, specimen->inputs, error)) {
    return false;
  }
  specimen->member = &family->members[family->has_method_axis ? (int)specimen->inputs[0] : 0];
  specimen->defaults = load_defaults(specimen->member->kind, error);
  if (!specimen->defaults) {
    return false;
  }
  compose(specimen);
  specimen->evaluator = build_method(specimen, error) ? evaluator_open(&specimen->config, error) : NULL;
  if (!specimen->evaluator) {
    return false;
  }
  specimen->evaluation = evaluator_run_point(specimen->evaluator, specimen->inputs);
  list_analyses(specimen);
  for (int i = 0; i < specimen->shown_count; i++) {
    gather_notes(specimen, specimen->shown[i]);
  }
  return true;
}

void specimen_close(Specimen *specimen) {
  evaluator_close(specimen->evaluator);
  free(specimen->remarks);
  free(specimen->shown);
  free(specimen->config.analyses);
  free(specimen->config.fields);
  config_free(specimen->defaults);
  config_free(specimen->family);
}

double specimen_setting(const Specimen *specimen, int analysis, int setting) {
  const Expr *expr = specimen->config.analyses[analysis].settings[setting].expr;
  return expr ? expr_evaluate_at(expr, specimen->evaluation.slots, 0, NULL) : NAN;
}
