/* One method under every algebraic analysis that applies to it. */
#pragma once

#include "survey/evaluator.h"

/* Something to say of the method. */
typedef struct {
  int analysis; /* -1 for the coefficients themselves */
  const char *text;
  bool is_failure;
} Remark;

/* Starts zeroed. Release with specimen_close, whatever the outcome. */
typedef struct {
  Config *family;   /* as the user gave it */
  Config *defaults; /* has each applicable analysis with its default settings */
  /* The family with its own algebraic analyses, unconditionally, and the defaults for those that it lacks. It
   * borrows from both, apart from its two lists. */
  Config config;
  Evaluator *evaluator;

  double inputs[1 + MAX_PARAMETERS];
  const FamilyMember *member;
  Method method;
  Evaluation evaluation;
  int *shown; /* the analyses to show, in the order of the registry */
  int shown_count;
  Remark *remarks;
  size_t remark_count, remark_capacity;
} Specimen;

/* `subject` is a method, as `methods` takes it, or the path of a config. Each of `places` is P=V,... */
typedef struct {
  const char *subject;
  const char *const *overrides;
  size_t override_count;
  const char *const *places;
  size_t place_count;
} SpecimenRequest;

bool specimen_open(Specimen *specimen, const SpecimenRequest *request, Error *error);
void specimen_close(Specimen *specimen);

static inline const char *specimen_name(const Specimen *specimen) {
  return specimen->member->name ? specimen->member->name : specimen->config.name;
}

static inline double specimen_slot(const Specimen *specimen, int slot) {
  return column_at(specimen->evaluation.slots[slot], 0);
}

/* The value of an analysis's real setting; NaN if it has none. */
double specimen_setting(const Specimen *specimen, int analysis, int setting);

/* Both write to standard output. */
void specimen_print_text(const Specimen *specimen);
void specimen_print_json(const Specimen *specimen);
