/* Command lines. getopt_long is not used because it accepts abbreviations, and a script that relied on one
 * would break as soon as a later version added a similar option. */
#include "cli/command.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggest.h"

/* The option that `word` names, or -1. `*attached` is the value in --name=value or -ovalue. */
static int find_option(const Command *command, const char *word, const char **attached) {
  for (size_t i = 0; i < command->option_count; i++) {
    const Option *option = &command->options[i];
    const size_t length = strlen(option->name);
    if (word[1] == '-' && strncmp(word + 2, option->name, length) == 0) {
      const char *rest = word + 2 + length;
      if (*rest == '\0' || *rest == '=') {
        *attached = *rest ? rest + 1 : NULL;
        return (int)i;
      }
    } else if (word[1] == option->letter) {
      *attached = word[2] ? word + 2 : NULL;
      return (int)i;
    }
  }
  return -1;
}

static bool fail_unknown(const Command *command, const char *word, Error *error) {
  Suggestion suggestion = {.word = word + strspn(word, "-")};
  for (size_t i = 0; i < command->option_count; i++) {
    suggestion_offer(&suggestion, command->options[i].name);
  }
  if (suggestion.nearest) {
    return fail_input(error, "%s has no option '%s'; did you mean '--%s'?", command->name, word,
                      suggestion.nearest);
  }
  return fail_input(error, "%s has no option '%s'; see 'rkatlas %s --help'", command->name, word,
                    command->name);
}

/* Takes the option at argv[*next], and its value. */
static bool take_option(Arguments *arguments, int argc, char **argv, int *next, Error *error) {
  const char *value = NULL;
  const int index = find_option(arguments->command, argv[*next], &value);
  if (index < 0) {
    return fail_unknown(arguments->command, argv[*next], error);
  }
  const Option *option = &arguments->command->options[index];
  if (value && !option->value) {
    return fail_input(error, "--%s takes no value", option->name);
  }
  if (!value && option->value) {
    if (*next + 1 == argc) {
      return fail_input(error, "--%s needs a value: --%s %s", option->name, option->name, option->value);
    }
    value = argv[++*next];
  }
  arguments->values[index][arguments->uses[index]++] = value;
  return true;
}

bool arguments_parse(const Command *command, int argc, char **argv, Arguments *arguments, Error *error) {
  *arguments = (Arguments){
      .command = command,
      .operands = allocate((size_t)argc, sizeof(char *)),
      .values = allocate(command->option_count, sizeof(char **)),
      .uses = allocate(command->option_count, sizeof(size_t)),
  };
  for (size_t i = 0; i < command->option_count; i++) {
    arguments->values[i] = allocate((size_t)argc, sizeof(char *));
  }
  for (int next = 0; next < argc; next++) {
    if (strcmp(argv[next], "--") == 0) {
      arguments->petsc_options = argv + next + 1;
      arguments->petsc_option_count = argc - next - 1;
      break;
    }
    if (argv[next][0] != '-' || argv[next][1] == '\0') {
      arguments->operands[arguments->operand_count++] = argv[next];
    } else if (!take_option(arguments, argc, argv, &next, error)) {
      return false;
    }
  }
  if (arguments->operand_count < command->min_operands) {
    return fail_input(error, "%s needs %s, as in: %s", command->name, command->operands, command->example);
  }
  if (arguments->operand_count > command->max_operands) {
    return fail_input(error, "%s does not expect '%s'; see 'rkatlas %s --help'", command->name,
                      arguments->operands[command->max_operands], command->name);
  }
  return true;
}

void arguments_free(Arguments *arguments) {
  for (size_t i = 0; i < arguments->command->option_count; i++) {
    free(arguments->values[i]);
  }
  free(arguments->values);
  free(arguments->uses);
  free(arguments->operands);
}

bool arguments_real(const Arguments *arguments, int option, double low, double high, double *value,
                    Error *error) {
  const char *text = arguments_value(arguments, option);
  if (!text) {
    return true;
  }
  char *end = NULL;
  const double parsed = strtod(text, &end);
  if (end == text || *end || !(parsed >= low && parsed <= high)) {
    return fail_input(error, "--%s takes a number from %g to %g, not '%s'",
                      arguments->command->options[option].name, low, high, text);
  }
  *value = parsed;
  return true;
}

bool arguments_integer(const Arguments *arguments, int option, long low, long high, long *value,
                       Error *error) {
  const char *text = arguments_value(arguments, option);
  if (!text) {
    return true;
  }
  char *end = NULL;
  errno = 0;
  const long parsed = strtol(text, &end, 10);
  if (end == text || *end || errno || parsed < low || parsed > high) {
    return fail_input(error, "--%s takes a whole number from %ld to %ld, not '%s'",
                      arguments->command->options[option].name, low, high, text);
  }
  *value = parsed;
  return true;
}
