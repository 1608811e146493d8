/* Configs as editors save them, and the limits on their size. */
#include <string.h>
#include <uchar.h>

#include "support/check.h"
#include "support/configs.h"

#define CLEAN                                                                                                \
  "parameters:\n  a: {from: 0, to: 1, points: 3}\nrrk:\n  alpha: a\n  beta: 2\nanalyses:\n  order:\n"

static Config *parse_bytes(const void *bytes, size_t length, Error *error) {
  return config_parse(&(ConfigSource){.path = "my surveys/one.two.yaml"}, bytes, length, error);
}

/* In units of `width` bytes. */
static Text widened(const char32_t *text, size_t width, bool is_big_endian) {
  Text bytes = {0};
  for (; *text; text++) {
    for (size_t i = 0; i < width; i++) {
      const char byte = (char)(*text >> 8 * (is_big_endian ? width - 1 - i : i));
      text_append_bytes(&bytes, &byte, 1);
    }
  }
  return bytes;
}

TEST(wide_encodings_are_read_with_or_without_a_mark) {
  const char32_t *text = U"\uFEFFdescription: Hairer–Wanner\r\nrrk: {α: ½, β: 2}\r\n";
  for (unsigned form = 0; form < 8; form++) {
    Text bytes = widened(text + (form & 1), form & 2 ? 4 : 2, form & 4);
    Error error = {0};
    Config *config = parse_bytes(bytes.data, bytes.length, &error);
    assert_string_equal(error.message, "");
    assert_string_equal(config->text, "description: Hairer–Wanner\nrrk: {α: ½, β: 2}\n");
    assert_string_equal(config->name, "one.two");
    assert_string_equal(config->directory, "my surveys");
    config_free(config);
    assert_null(parse_bytes(bytes.data, bytes.length - 1, &error));
    assert_non_null(strstr(error.message, "save it as UTF-8"));
    free(bytes.data);
  }
}

TEST(windows_1252_is_read_even_beside_utf_8) {
  Config *config =
      config_from_text("# \x93Pr\xE9vost\x94 \x81\x85\ndescription: Pr\xE9vost \x96 α\n" CLEAN, NULL);
  assert_string_equal(config->description, "Prévost – α");
  config_free(config);
  assert_same_survey("rrk: {alpha: \x96\xBD, beta: 2\xD7 3}", "rrk: {alpha: -1/2, beta: 6}");
}

TEST(layout_changes_nothing) {
  static const char *const variants[] = {
      "\xEF\xBB\xBF" CLEAN,
      "%YAML 1.1\n---\n" CLEAN "...\n",
      "--- # a comment\n" CLEAN "---\n",
      "description: anything\n" CLEAN "\x1A",
      "parameters:\r\n  a: {from: 0, to: 1, points: 3}\r\nrrk:\r\n  alpha: a\r\n  beta: 2\r\nanalyses: order",
      "parameters:\r  a: {from: 0, to: 1, points: 3}\rrrk:\r  alpha: a\r  beta: 2\ranalyses: [order]\r",
      "parameters:\n\ta:\n\t\tfrom:\t0\n\t\tto: 1\t\n\t\n\t\tpoints: 3\nrrk:\n\talpha: a\n  beta: 2\n"
      "analyses:\n-\torder\n",
      "parameters:\n\u00A0\u00A0a:\u00A0{from: 0,\u202Fto: 1, points: 3}\nrrk: {alpha:\u00A0a\u200B, beta: "
      "2}\n"
      "analyses: {order: {}}",
      "{\"parameters\": {\"a\": {\"from\": \"0\", \"to\": '1.0', \"points\": \"3\"}},\n"
      "\t\"rrk\": {\"alpha\": \"a\", \"beta\": !!float 2}, \"analyses\": {\"order\": null}}",
      "Parameters:\n  a: {FROM: 0, To: 1, Points: 3, scale: Linear}\nRRK: {Alpha: a, BETA: 2}\n"
      "Analyses: {Order: {Tolerance: 1E-10}}\nwhere:\n",
      "x-unit: &unit {from: 0, to: &two 2, points: 3}\nx-more: &more {points: 9}\n"
      "parameters: {a: {to: 1, <<: [*unit, *more]}}\nrrk: {alpha: a, beta: *two}\nanalyses: {order: }",
  };
  for (size_t i = 0; i < COUNT_OF(variants); i++) {
    assert_same_survey(variants[i], CLEAN);
  }
}

TEST(tabs_are_refused_only_where_their_width_matters) {
  assert_refused("analyses:\n  order:\n\tlinear:\nmethods: [rk4]", NULL,
                 "test.yaml:3:2:", "indent with spaces");
  assert_refused("rrk:\n\talpha: 1\n\tbeta: 1 + zz\n", NULL, "test.yaml:3:12:", "unknown name 'zz'");
}

TEST(faults_of_yaml_have_a_place_and_a_mend) {
  assert_refused("", NULL, "test.yaml:1:1:", "empty");
  assert_refused("u,v\n1,2\n", NULL, "test.yaml:1:1:", "not a config");
  assert_refused("\x89HDF\r\n\x1A\n\x01", NULL, "test.yaml:2:1:", "text file");
  assert_refused("name: a\nname: b\n", NULL, "test.yaml:2:1:", "'name' is repeated");
  assert_refused("name: a\nName: b\n", NULL, "test.yaml:2:1:", "'name' is repeated");
  assert_refused(CLEAN "---\nname: b\n", NULL, "test.yaml:8:1:", "second document");
  assert_refused("description: a: b\n", NULL, "test.yaml:1:15:", "quote");
  assert_refused("methods: [rk4\nname: a\n", NULL, "test.yaml:2:5:", "opened on line 1");
  assert_refused("name: 'a\nmethods: [rk4]\n", NULL, "test.yaml:1:7:", "never closed");
  assert_refused(CLEAN "where: ! a\n", NULL, "test.yaml:8:8:", "write 'not'");
  assert_refused("```yaml\n" CLEAN "```\n", NULL, "test.yaml:1:1:", "Markdown");
  assert_refused("rrk: *pair", NULL, "test.yaml:1:6:", "no anchor &pair");
  assert_refused("rrk: &pair {alpha: *pair}", NULL, "test.yaml:1:20:", "no anchor &pair");
  assert_refused("rrk: {<<: 1}", NULL, "test.yaml:1:7:", "merges maps");
  assert_refused("unit: &unit 1\n" CLEAN, NULL, "test.yaml:1:1:", "'x-unit'");
  assert_refused("rrk: {alpha:1, beta: 2}", NULL, "test.yaml:1:7:", "then a space");
  assert_refused("parameters:\n  a:\n  - 0.5\n   - 0.25\n", NULL, "test.yaml:4:4:", "line it up");
}

static char *generated(const char *head, const char *before, const char *after, int count, const char *tail) {
  Text text = {0};
  text_append(&text, head);
  for (int i = 0; i < count; i++) {
    text_printf(&text, "%s%d%s", before, i, after);
  }
  text_append(&text, tail);
  return text_release(&text);
}

static void assert_generated_refused(char *text, const char *cause) {
  assert_refused(text, NULL, "test.yaml:", cause);
  free(text);
}

TEST(large_configs_are_read) {
  char *text =
      generated("methods: rk4\nparameters:\n  a: [", "0.123456789012345678901234567890", ", ", 120000, "]");
  assert_true(strlen(text) > 4 << 20);
  Config *config = config_from_text(text, NULL);
  assert_int_equal(config->point_count, 120000);
  config_free(config);
  free(text);

  text = generated("methods: rk4\nparameters:\n", "  p", ": [1, 2]\n", MAX_PARAMETERS, "");
  config = config_from_text(text, NULL);
  assert_int_equal(config->point_count, 1 << MAX_PARAMETERS);
  config_free(config);
  free(text);
}

TEST(a_chain_of_names_may_be_as_long_as_the_section) {
  Text text = {0};
  text_append(&text, "methods: rk4\nparameters: {a: k0}\nlet:\n");
  for (int i = 0; i < MAX_BINDINGS; i++) {
    text_printf(&text, i + 1 < MAX_BINDINGS ? "  k%d: k%d + 1\n" : "  k%d: 1 # %d\n", i, i + 1);
  }
  Config *config = config_from_text(text.data, NULL);
  assert_true(config->parameters[0].listed[0] == MAX_BINDINGS);
  config_free(config);
  text_append(&text, "  one_more: 1\n");
  assert_generated_refused(text.data, "at most 10000 names");
}

TEST(limits_are_named) {
  assert_generated_refused(generated("methods: rk4\nparameters:\n", "  p", ": 1\n", MAX_PARAMETERS + 1, ""),
                           "at most 24 parameters");
  assert_generated_refused(
      generated("methods: rk4\nparameters:\n", "  p", ": {from: 0, to: 1, points: 1000}\n", 7, ""), "2^53");
  assert_generated_refused(
      generated("methods: rk4\nanalyses:\n", "  a", ": {type: ssp}\n", MAX_ANALYSES + 1, ""),
      "at most 64 analyses");
  assert_generated_refused(generated("methods:\n", "- gauss(", ")\n", MAX_METHODS + 1, ""), "4096 methods");
  assert_generated_refused(generated("name: ", "[", ",", 100000, ""), "nested more than 32");
  char *huge = allocate(17 << 20, 1);
  assert_generated_refused(memset(huge, '#', (17 << 20) - 1), "at most 16 MB");
}

TEST(aliases_are_counted_without_being_expanded) {
  Text wide = {0};
  Text deep = {0};
  text_append(&wide, "x-0: &a0 [1, 1]\n");
  text_append(&deep, "x-0: &a0 [1]\n");
  for (int i = 1; i < 40; i++) {
    text_printf(&wide, "x-%d: &a%d [*a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1);
    text_printf(&deep, "x-%d: &a%d [*a%d]\n", i, i, i - 1);
  }
  assert_generated_refused(wide.data, "aliases expanded");
  assert_generated_refused(deep.data, "nested more than 32");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
      cmocka_unit_test(windows_1252_is_read_even_beside_utf_8),
      cmocka_unit_test(layout_changes_nothing),
      cmocka_unit_test(tabs_are_refused_only_where_their_width_matters),
      cmocka_unit_test(faults_of_yaml_have_a_place_and_a_mend),
      cmocka_unit_test(large_configs_are_read),
      cmocka_unit_test(a_chain_of_names_may_be_as_long_as_the_section),
      cmocka_unit_test(limits_are_named),
      cmocka_unit_test(aliases_are_counted_without_being_expanded),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
