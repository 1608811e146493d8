/* --at P=V,...: the point of a family. A value is a constant expression, and need not lie on the grid. */
#include <ctype.h>
#include <string.h>

#include "base/suggest.h"
#include "base/text.h"
#include "cli/show/source.h"

enum { LISTED_METHODS = 12 };

static const char *input_name(const Config *config, int slot) {
  return slot < config->first_parameter_slot ? "method"
                                             : config->parameters[slot - config->first_parameter_slot].name;
}

static int input_count(const Config *config) {
  return config->first_parameter_slot + config->parameter_count;
}

/* Apart from case and spaces. */
static bool is_same_label(const char *a, const char *b) {
  for (;; a++, b++) {
    a += strspn(a, " ");
    b += strspn(b, " ");
    if (tolower((unsigned char)*a) != tolower((unsigned char)*b) || !*a) {
      return !*a && !*b;
    }
  }
}

static bool fail_naming_methods(const Config *config, const char *lead, Error *error) {
  Text names = {0};
  for (int i = 0; i < config->member_count && i <= LISTED_METHODS; i++) {
    text_printf(&names, "%s%s", i ? ", " : "", i < LISTED_METHODS ? config->members[i].name : "...");
  }
  error_set(error, EXIT_BAD_INPUT, "%s; the methods of %s are %s", lead, config->name, names.data);
  free(names.data);
  return false;
}

static bool read_method(const Config *config, const char *label, double *value, Error *error) {
  for (int i = 0; i < config->member_count; i++) {
    const char *name = config->members[i].name;
    if (strcmp(name, label) == 0 || (isnan(*value) && is_same_label(name, label))) {
      *value = i;
    }
  }
  return !isnan(*value) || fail_naming_methods(config, "--at names no method of the config", error);
}

static bool read_number(const char *name, const char *text, double *value, Error *error) {
  ExprError mistake = {0};
  Expr *expr = expr_compile(text, NULL, 0, &mistake);
  if (!expr) {
    return fail_input(error, "--at %s=%s: %s", name, text, mistake.message);
  }
  *value = expr_evaluate_at(expr, NULL, 0, NULL);
  expr_free(expr);
  return !isnan(*value) || fail_input(error, "--at %s=%s: the value is not a number", name, text);
}

/* Cuts up the text. */
static bool read_assignment(const Config *config, char *text, double *inputs, Error *error) {
  char *value = strchr(text, '=');
  if (!value) {
    return fail_input(error, "--at takes P=V,..., as in --at c2=0.5,c3=3/4, but '%s' has no '='", text);
  }
  *value++ = '\0';
  char *name = text + strspn(text, " ");
  name[strcspn(name, " ")] = '\0';
  Suggestion suggestion = {.word = name};
  for (int slot = 0; slot < input_count(config); slot++) {
    if (strcmp(input_name(config, slot), name) != 0) {
      suggestion_offer(&suggestion, input_name(config, slot));
    } else if (!isnan(inputs[slot])) {
      return fail_input(error, "--at gives %s twice", name);
    } else {
      return slot < config->first_parameter_slot ? read_method(config, value, &inputs[slot], error)
                                                 : read_number(name, value, &inputs[slot], error);
    }
  }
  return fail_input(error, "--at: there is no parameter '%s'%s", name, suggestion_text(&suggestion).text);
}

/* Up to the first comma outside brackets. */
static size_t assignment_length(const char *text) {
  size_t length = 0;
  for (int depth = 0; text[length] && (text[length] != ',' || depth > 0); length++) {
    depth += (text[length] == '(') - (text[length] == ')');
  }
  return length;
}

static bool read_place(const Config *config, const char *place, double *inputs, Error *error) {
  bool ok = true;
  while (ok && *place) {
    const size_t length = assignment_length(place);
    char *assignment = format_string("%.*s", (int)length, place);
    ok = read_assignment(config, assignment, inputs, error);
    free(assignment);
    place += length + (place[length] == ',');
  }
  return ok;
}

static bool complete_parameters(const Config *config, double *values, Error *error) {
  Text missing = {0};
  for (int i = 0; i < config->parameter_count; i++) {
    const Parameter *parameter = &config->parameters[i];
    if (isnan(values[i]) && parameter->points == 1) {
      parameter_values(parameter, 0, 1, &values[i]);
    } else if (isnan(values[i])) {
      text_printf(&missing, "%s%s=VALUE", missing.data ? "," : "", parameter->name);
    }
  }
  const bool is_complete = !missing.data || fail_input(error, "%s is a family; choose one point with --at %s",
                                                       config->name, missing.data);
  free(missing.data);
  return is_complete;
}

bool read_places(const Config *config, const SpecimenRequest *request, double *inputs, Error *error) {
  for (int slot = 0; slot < input_count(config); slot++) {
    inputs[slot] = NAN;
  }
  for (size_t i = 0; i < request->place_count; i++) {
    if (!read_place(config, request->places[i], inputs, error)) {
      return false;
    }
  }
  if (config->has_method_axis && isnan(inputs[0])) {
    if (config->member_count > 1) {
      return fail_naming_methods(config, "choose one method with --at method=NAME", error);
    }
    inputs[0] = 0;
  }
  return complete_parameters(config, inputs + config->first_parameter_slot, error);
}
