#include "cli/show/specimen.h"
#include "view/best/tableau.h"

static void write_parameters(Json *json, const Specimen *specimen) {
  const Config *config = &specimen->config;
  json_open_object(json, "parameters");
  for (int i = 0; i < config->parameter_count; i++) {
    json_real(json, config->parameters[i].name, specimen->inputs[config->first_parameter_slot + i]);
  }
  json_close_object(json);
}

static void write_fields(Json *json, const Specimen *specimen, int analysis) {
  for (int i = 0; i < specimen->config.field_count; i++) {
    const ConfigField *field = &specimen->config.fields[i];
    if (field->analysis != analysis) {
      continue;
    }
    const double value = specimen_slot(specimen, field->slot);
    if (field->spec->words) {
      json_word(json, field->name, field_word(field->spec, value));
    } else {
      json_real(json, field->name, value);
    }
  }
}

static void write_settings(Json *json, const Specimen *specimen, int analysis) {
  const AnalysisPlan *plan = &specimen->config.analyses[analysis];
  json_open_object(json, plan->label);
  for (int i = 0; i < plan->type->setting_count; i++) {
    json_real(json, plan->type->settings[i].name, specimen_setting(specimen, analysis, i));
  }
  json_close_object(json);
}

static void write_proof(Json *json, const Specimen *specimen, int analysis) {
  const AnalysisPlan *plan = &specimen->config.analyses[analysis];
  if (plan->type->prove) {
    json_open_object(json, plan->label);
    evaluator_prove(specimen->evaluator, analysis, json);
    json_close_object(json);
  }
}

static void write_section(Json *json, const char *key, const Specimen *specimen,
                          void (*write)(Json *, const Specimen *, int)) {
  json_open_object(json, key);
  for (int i = 0; i < specimen->shown_count; i++) {
    write(json, specimen, specimen->shown[i]);
  }
  json_close_object(json);
}

static void write_notes(Json *json, const Specimen *specimen) {
  json_open_array(json, "notes");
  for (size_t i = 0; i < specimen->remark_count; i++) {
    const Remark *remark = &specimen->remarks[i];
    json_open_object(json, NULL);
    json_string(json, "analysis",
                remark->analysis < 0 ? NULL : specimen->config.analyses[remark->analysis].label);
    json_string(json, "text", remark->text);
    json_boolean(json, "is_failure", remark->is_failure);
    json_close_object(json);
  }
  json_close_array(json);
}

void specimen_print_json(const Specimen *specimen) {
  Json json = {0};
  json_open_object(&json, NULL);
  json_string(&json, "name", specimen_name(specimen));
  write_parameters(&json, specimen);
  tableau_json(&json, &specimen->method);
  json_string(&json, "status", STATUS_WORDS[specimen->evaluation.status[0]]);
  write_section(&json, "fields", specimen, write_fields);
  write_section(&json, "settings", specimen, write_settings);
  write_notes(&json, specimen);
  write_section(&json, "proofs", specimen, write_proof);
  json_close_object(&json);
  json_print(&json);
}
