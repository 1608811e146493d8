/* Any bytes are refused with a message, or give a config whose stored text reads back to the same survey:
 * the other ranks, a resumed run and `rerun` all rely on that. A first line "#PATH=VALUE" is an override too.
 *
 * Instruments: src/config src/expr */
#include <stdio.h>
#include <string.h>

#include "config/config.h"

static void check_stored_text(const Config *config) {
  Error error = {0};
  const ConfigSource source = {.path = "fuzz.yaml", .is_quiet = true};
  Config *again = config_parse(&source, config->text, strlen(config->text), &error);
  if (!again || strcmp(again->identity, config->identity) != 0) {
    fprintf(stderr, "%s\nreads back as\n%s\nand not as\n%s\n", config->text,
            again ? again->identity : error.message, config->identity);
    abort();
  }
  config_free(again);
}

static void check_axes(const Config *config) {
  for (int i = 0; i < config->parameter_count && config->sample_points == 0; i++) {
    const Parameter *parameter = &config->parameters[i];
    double ends[2];
    parameter_values(parameter, 0, 1, &ends[0]);
    parameter_values(parameter, parameter->points - 1, 1, &ends[1]);
    if (!parameter->listed && (ends[0] != parameter->from || ends[1] != parameter->to)) {
      abort();
    }
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *line = memcpy(allocate(size + 1, 1), data, size);
  line[strcspn(line, "\n")] = '\0';
  const char *override = line + 1;
  const ConfigSource source = {
      .path = "fuzz.yaml", .overrides = &override, .override_count = line[0] == '#', .is_quiet = true};
  Error error = {0};
  Config *config = config_parse(&source, (const char *)data, size, &error);
  if (config) {
    check_stored_text(config);
    check_axes(config);
  } else if (error.status != EXIT_BAD_INPUT || !error.message[0]) {
    abort();
  }
  config_free(config);
  free(line);
  return 0;
}
