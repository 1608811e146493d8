#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "cli/show/butcher.h"
#include "cli/show/meaning.h"
#include "cli/show/specimen.h"

static void print_heading(const Specimen *specimen) {
  const Config *config = &specimen->config;
  printf("%s", specimen_name(specimen));
  for (int i = 0; i < config->parameter_count; i++) {
    printf("%s%s = %s", i == 0 ? " at " : ", ", config->parameters[i].name,
           number_exact(specimen->inputs[config->first_parameter_slot + i]).text);
  }
  const char *about = specimen->member->entry ? specimen->member->entry->summary : config->description;
  printf("%s%.*s\n", *about ? ": " : "", (int)strcspn(about, "\n"), about);
}

static void print_remarks(const Specimen *specimen, int analysis) {
  for (size_t i = 0; i < specimen->remark_count; i++) {
    const Remark *remark = &specimen->remarks[i];
    if (remark->analysis == analysis) {
      printf("  %s: %s\n", remark->is_failure ? "failed" : "note", remark->text);
    }
  }
}

/* A default tolerance is no news. */
static void print_label(const Specimen *specimen, int analysis) {
  const AnalysisPlan *plan = &specimen->config.analyses[analysis];
  printf("\n%s", plan->label);
  int count = 0;
  for (int i = 0; i < plan->type->setting_count; i++) {
    const char *name = plan->type->settings[i].name;
    if (plan->settings[i].written || (plan->settings[i].present && strcmp(name, "tolerance") != 0)) {
      printf("%s%s = %s", count++ == 0 ? ", with " : ", ", name,
             number_rounded(specimen_setting(specimen, analysis, i), SHOWN_DIGITS).text);
    }
  }
  putchar('\n');
}

static NumberText value_text(const Specimen *specimen, const ConfigField *field) {
  const double value = specimen_slot(specimen, field->slot);
  NumberText text = number_rounded(value, SHOWN_DIGITS);
  if (field->spec->words) {
    snprintf(text.text, sizeof text.text, "%s", field_word(field->spec, value));
  }
  return text;
}

void specimen_print_text(const Specimen *specimen) {
  const ConfigField *fields = specimen->config.fields;
  const ConfigField *end = fields + specimen->config.field_count;
  size_t name_width = 0;
  size_t value_width = 0;
  for (const ConfigField *field = fields; field < end; field++) {
    name_width = larger(name_width, strlen(field->name));
    value_width = larger(value_width, strlen(value_text(specimen, field).text));
  }
  print_heading(specimen);
  print_method(&specimen->method);
  print_remarks(specimen, -1);
  for (int i = 0; i < specimen->shown_count; i++) {
    print_label(specimen, specimen->shown[i]);
    for (const ConfigField *field = fields; field < end; field++) {
      if (field->analysis == specimen->shown[i]) {
        Text meaning = {0};
        append_meaning(&meaning, field->spec, specimen_slot(specimen, field->slot));
        printf("  %-*s  %-*s  %s\n", (int)name_width, field->name, (int)value_width,
               value_text(specimen, field).text, meaning.data);
        free(meaning.data);
      }
    }
    print_remarks(specimen, specimen->shown[i]);
  }
}
