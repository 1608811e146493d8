/* The evidence behind a bracket, as docs/bounds.md describes it. */
#include "analysis/bounds/bracket.h"

static const char *const BOUND_NAMES[] = {[BOUND_BSI] = "bsi", [BOUND_BS] = "bs", [BOUND_GROWTH] = "growth"};

static const char *const REASON_NAMES[] = {
    [REASON_MULTIPLIERS] = "multipliers",       [REASON_CONTRACTIVE] = "contractive",
    [REASON_UNCOUPLED] = "uncoupled",           [REASON_WITNESS] = "witness",
    [REASON_EXPLICIT_STAGE] = "explicit_stage", [REASON_NONE] = "none",
};

static void write_vectors(Json *json, const char *key, const Witness *witness, int first, int count) {
  json_open_array(json, key);
  for (int i = first; i < first + count; i++) {
    json_reals(json, NULL, witness->vectors + i * witness->dimension, (size_t)witness->dimension);
  }
  json_close_array(json);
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
  json_open_array(json, "stages");
  for (int i = 0; i < relation->stages; i++) {
    json_integer(json, NULL, relation->original[i]);
  }
  json_close_array(json);
  if (bracket->reason == REASON_EXPLICIT_STAGE) {
    json_integer(json, "explicit_stage", relation->original[bracket->explicit_stage]);
  }
  if (bracket->reason == REASON_MULTIPLIERS || bracket->reason == REASON_CONTRACTIVE) {
    json_reals(json, "multipliers", bracket->multipliers, (size_t)relation->stages);
  }
  if (bracket->witness.dimension > 0) {
    json_open_object(json, "witness");
    write_vectors(json, "W", &bracket->witness, 0, relation->stages);
    write_vectors(json, "inputs", &bracket->witness, relation->stages, relation->inputs);
    json_close_object(json);
  }
  json_close_object(json);
}
