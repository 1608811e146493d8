#include "support/configs.h"

#include <string.h>

#include "support/check.h"

static Config *parse(const char *text, const char *const *overrides, Error *error) {
  const ConfigSource source = {.path = "test.yaml",
                               .overrides = overrides,
                               .override_count = (size_t)word_count(overrides),
                               .is_quiet = true};
  return config_parse(&source, text, strlen(text), error);
}

Config *config_from_text(const char *text, const char *const *overrides) {
  Error error = {0};
  Config *config = parse(text, overrides, &error);
  if (!config) {
    fail_msg("%s, in\n%.500s", error.message, text);
  }
  return config;
}

void assert_refused(const char *text, const char *const *overrides, const char *place, const char *cause) {
  Error error = {0};
  Config *config = parse(text, overrides, &error);
  const bool is_accepted = config != NULL;
  config_free(config);
  if (is_accepted || strncmp(error.message, place, strlen(place)) != 0 || !strstr(error.message, cause)) {
    fail_msg("wanted \"%s ... %s\", got \"%s\", for\n%.500s", place, cause, error.message, text);
  }
  assert_int_equal(error.status, EXIT_BAD_INPUT);
}

void assert_same_survey(const char *text, const char *clean) {
  Config *a = config_from_text(text, NULL);
  Config *b = config_from_text(clean, NULL);
  if (strcmp(a->identity, b->identity) != 0) {
    fail_msg("%s\nis read as\n%s\nand not as\n%s", text, a->identity, b->identity);
  }
  config_free(a);
  config_free(b);
}
