/* The evidence behind a bracket, as docs/bounds.md describes it. */
#include "analysis/bounds/bracket.h"

static const char *const BOUND_NAMES[] = {[BOUND_BSI] = "bsi", [BOUND_BS] = "bs", [BOUND_GROWTH] = "growth"};

static const char *const REASON_NAMES[] = {
    [REASON_MULTIPLIERS] = "multipliers",       [REASON_CONTRACTIVE] = "contractive",
    [REASON_UNCOUPLED] = "uncoupled",           [REASON_WITNESS] = "witness",
    [REASON_EXPLICIT_STAGE] = "explicit_stage", [REASON_NONE] = "none",
};

static void write_vector(Json *json, const Witness *witness, int index) {
  json_reals(json, NULL, witness->vectors + index * witness->dimension, (size_t)witness->dimension);
}

/* All the evidence is for the tableau's own stages, so twins are parted again. */
static void write_stages(Json *json, const Bracket *bracket) {
  const Relation *relation = &bracket->relation;
  int explicit_stage = -1;
  json_open_array(json, "stages");
  for (int i = 0; i < relation->tableau_stages; i++) {
    if (relation->stage_of[i] >= 0) {
      json_integer(json, NULL, i);
      explicit_stage = relation->stage_of[i] == bracket->explicit_stage ? i : explicit_stage;
    }
  }
  json_close_array(json);
  if (bracket->reason == REASON_EXPLICIT_STAGE) {
    json_integer(json, "explicit_stage", explicit_stage);
  }
}

static void write_multipliers(Json *json, const Bracket *bracket) {
  const Relation *relation = &bracket->relation;
  double multipliers[MAX_STAGES];
  size_t count = 0;
  for (int i = 0; i < relation->tableau_stages; i++) {
    if (relation->stage_of[i] >= 0) {
      multipliers[count++] = relation->share[i] * bracket->multipliers[relation->stage_of[i]];
    }
  }
  json_reals(json, "multipliers", multipliers, count);
}

static void write_witness(Json *json, const Bracket *bracket) {
  const Relation *relation = &bracket->relation;
  json_open_object(json, "witness");
  json_open_array(json, "W");
  for (int i = 0; i < relation->tableau_stages; i++) {
    if (relation->stage_of[i] >= 0) {
      write_vector(json, &bracket->witness, relation->stage_of[i]);
    }
  }
  json_close_array(json);
  json_open_array(json, "inputs");
  for (int i = 0; i < relation->inputs; i++) {
    write_vector(json, &bracket->witness, relation->stages + i);
  }
  json_close_array(json);
  json_close_object(json);
}

void bracket_prove(const Bracket *bracket, void *context) {
  Json *json = context;
  const Relation *relation = &bracket->relation;
  json_open_object(json, BOUND_NAMES[relation->kind]);
  json_real(json, "hm", relation->problems.hm);
  json_real(json, "disk", relation->problems.disk);
  json_real(json, "lower", bracket->lower);
  json_real(json, "upper", bracket->upper);
  json_string(json, "reason", REASON_NAMES[bracket->reason]);
  write_stages(json, bracket);
  if (bracket->reason == REASON_MULTIPLIERS || bracket->reason == REASON_CONTRACTIVE) {
    write_multipliers(json, bracket);
  }
  if (bracket->witness.dimension > 0) {
    write_witness(json, bracket);
  }
  json_close_object(json);
}
