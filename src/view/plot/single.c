/* The stability region of a method that is in no atlas. */
#include <string.h>

#include "base/file.h"
#include "base/suggest.h"
#include "survey/evaluator.h"
#include "view/map/label.h"
#include "view/plot/assignments.h"
#include "view/plot/stability.h"

/* A method of the catalogue is read as a config that lists only it. */
static Config *load_catalogue_method(const char *source, Error *error) {
  char *name = format_string("%.*s", (int)strcspn(source, "( "), source);
  Suggestion suggestion = {.word = name};
  Config *config = NULL;
  if (catalogue_find(name) && !strpbrk(source, "'\n")) {
    char *text = format_string("methods: ['%s']\nanalyses: {linear: }\n", source);
    config = config_parse(&(ConfigSource){.path = source, .default_name = name}, text, strlen(text), error);
    free(text);
  } else {
    for (size_t i = 0; i < catalogue_size(); i++) {
      suggestion_offer(&suggestion, catalogue_entry(i)->name);
    }
    error_set(error, EXIT_BAD_INPUT, "'%s' is neither a file nor a method of the catalogue%s", source,
              suggestion_text(&suggestion).text);
  }
  free(name);
  return config;
}

static bool read_method(const Config *config, const char *name, double *index, Error *error) {
  char **names = allocate((size_t)config->member_count, sizeof *names);
  for (int i = 0; i < config->member_count; i++) {
    names[i] = config->members[i].name;
  }
  *index = find_method(name, names, config->member_count, error);
  free(names);
  return *index >= 0;
}

static bool assign(const Config *config, Assignment item, double *inputs, Error *error) {
  if (config->has_method_axis && strcmp(item.name, "method") == 0) {
    return read_method(config, item.value, &inputs[0], error);
  }
  Suggestion suggestion = {.word = item.name};
  for (int i = 0; i < config->parameter_count; i++) {
    if (strcmp(item.name, config->parameters[i].name) == 0) {
      return read_constant("--at", item.value, &inputs[config->first_parameter_slot + i], error);
    }
    suggestion_offer(&suggestion, config->parameters[i].name);
  }
  return fail_input(error, "--at: %s has no parameter '%s'%s", config->name, item.name,
                    suggestion_text(&suggestion).text);
}

/* The config's leading slots. What has only one value needs no --at. */
static bool read_inputs(const Config *config, const char *at, double *inputs, Error *error) {
  double *values = inputs + config->first_parameter_slot;
  inputs[0] = config->member_count == 1 ? 0 : NAN;
  for (int i = 0; i < config->parameter_count; i++) {
    values[i] = NAN;
    if (config->parameters[i].points == 1) {
      parameter_values(&config->parameters[i], 0, 1, &values[i]);
    }
  }
  Assignments list;
  bool ok = assignments_read("--at", at, &list, error);
  for (size_t i = 0; ok && i < list.count; i++) {
    ok = assign(config, list.items[i], inputs, error);
  }
  assignments_free(&list);
  for (int i = -config->first_parameter_slot; ok && i < config->parameter_count; i++) {
    ok = !isnan(values[i]) ||
         fail_input(error,
                    "%s is a family: choose one method with --at %s=VALUE, or run it and plot its atlas",
                    config->name, i < 0 ? "method" : config->parameters[i].name);
  }
  return ok;
}

static char *describe_inputs(const Config *config, const double *inputs) {
  Text text = {0};
  text_append(&text, config->has_method_axis ? config->members[(int)inputs[0]].name : "");
  for (int i = 0; i < config->parameter_count; i++) {
    const AtlasColumn column = {.name = config->parameters[i].name};
    char *equation = label_equation(&column, inputs[config->first_parameter_slot + i]);
    text_printf(&text, "%s%s", text.length ? ", " : "", equation);
    free(equation);
  }
  return text_release(&text);
}

static bool draw(const Config *config, const double *inputs, Heading heading, const PlotRequest *request,
                 Error *error) {
  Method *method = allocate(1, sizeof *method);
  Evaluator *evaluator = evaluator_open_family(config);
  evaluator_run_point(evaluator, inputs);
  const bool has_method = evaluator_method(evaluator, 0, method);
  evaluator_close(evaluator);
  Canvas *canvas = canvas_open(&request->sheet, error);
  const Frame frame = {.canvas = canvas, .heading = heading_titled(heading, request->title)};
  const bool ok = canvas && draw_stability(frame, has_method ? method : NULL, config, error) &&
                  canvas_save(canvas, request->output, error);
  canvas_close(canvas);
  free(method);
  return ok;
}

bool plot_method(const char *source, const PlotRequest *request, Error *error) {
  const bool is_file = file_exists(source);
  Config *config =
      is_file ? config_load(&(ConfigSource){.path = source}, error) : load_catalogue_method(source, error);
  double inputs[THINNING_MAX_AXES] = {0};
  bool ok = config && read_inputs(config, request->at, inputs, error);
  if (ok) {
    char *held = describe_inputs(config, inputs);
    const Heading heading = is_file ? (Heading){config->name, config->description, held}
                                    : (Heading){held, config->members[0].entry->summary, NULL};
    ok = draw(config, inputs, heading, request, error);
    free(held);
  }
  config_free(config);
  return ok;
}
