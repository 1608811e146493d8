/* --set, the stored text, and the identity. */
#include <string.h>

#include "support/check.h"
#include "support/configs.h"

static const char BASE[] = "# A comment\n"
                           "description: \"null\"\n"
                           "parameters:\n"
                           "  u: &unit {from: 0, to: 1, points: 3}\n"
                           "  v: *unit\n"
                           "  w: [1, 2]\n"
                           "let: {g: max(u, v), k: 2}\n"
                           "tableau:\n"
                           "  A: |\n"
                           "    g 0\n"
                           "    k w\n"
                           "  b: [1/2, 1/2]\n"
                           "analyses:\n"
                           "  order:\n"
                           "  convergence: {problem: heat, grids: [8, 16], dt: h, t_end: 1}\n"
                           "optimize: {maximize: order}\n";

#define OVERRIDES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Also checks that the stored text reads back to the same survey. */
static Config *overridden(const char *const *overrides) {
  Config *config = config_from_text(BASE, overrides);
  Config *again = config_from_text(config->text, NULL);
  assert_string_equal(again->identity, config->identity);
  assert_string_equal(again->description, config->description);
  config_free(again);
  return config;
}

TEST(the_source_is_stored_as_it_is) {
  Config *config = overridden(NULL);
  assert_string_equal(config->text, BASE);
  config_free(config);
}

TEST(an_override_changes_one_value) {
  Config *config =
      overridden(OVERRIDES("parameters.u.points=5", "Parameters.u.POINTS=7", "parameters.w[1]=-3",
                           "tableau.b.0=min(1/4, 1)", "name=α β", "description='#1: a\n\n b'"));
  assert_true(config->parameters[0].points == 7 && config->parameters[1].points == 3);
  assert_true(config->parameters[2].listed[0] == 1 && config->parameters[2].listed[1] == -3);
  assert_true(expr_evaluate_at(config->members->b[0], NULL, 0, NULL) == 0.25);
  assert_string_equal(config->name, "α β");
  assert_string_equal(config->description, "#1: a\nb");
  config_free(config);
}

TEST(an_override_may_add_or_empty_a_key) {
  Config *config =
      overridden(OVERRIDES("analyses.order.when=u == 1", "analyses.ssp=", "optimize=", "parameters.u=0.5"));
  assert_non_null(config->analyses[0].when);
  assert_string_equal(config->analyses[2].label, "ssp");
  assert_true(!config->goal.name && config->parameters[0].points == 1);
  config_free(config);
}

TEST(escaped_characters_survive_in_the_stored_text) {
  Config *config = overridden(OVERRIDES("name=\"a\\u00A0b\\u200B\""));
  assert_string_equal(config->name, "a\u00A0b\u200B");
  config_free(config);
}

TEST(a_bad_override_is_named) {
  assert_refused(BASE, OVERRIDES("parameters.u.points"), "--set parameters.u.points:", "PATH=VALUE");
  assert_refused(BASE, OVERRIDES("=1"), "--set =1:", "path is empty");
  assert_refused(BASE, OVERRIDES("parameters.u.pionts=3"),
                 "--set parameters.u.pionts=3:", "did you mean 'points'?");
  assert_refused(BASE, OVERRIDES("paramters.u.points=3"), "--set paramters", "did you mean 'parameters'?");
  assert_refused(BASE, OVERRIDES("parameters.u.points=many"),
                 "--set parameters.u.points=many:", "unknown name");
  assert_refused(BASE, OVERRIDES("parameters.w.points=3"), "--set parameters.w.points=3:", "list of 2");
  assert_refused(BASE, OVERRIDES("parameters.w.2=3"), "--set parameters.w.2=3:", "count from 0");
  assert_refused(BASE, OVERRIDES("let.k.x=3"), "--set let.k.x=3:", "single value");
  assert_refused(BASE, OVERRIDES("let.k=0,5"), "--set let.k=0,5:", "decimal comma");
  assert_refused(BASE, OVERRIDES("tableau.b=[1"), "--set tableau.b=[1:", "not valid YAML");
  assert_refused(BASE, OVERRIDES("x-unit.points=3"), "--set x-unit.points=3:", "aliases");
}

TEST(every_change_of_meaning_changes_the_identity) {
  static const char *const changes[] = {
      "description=none",
      "name=other",
      "parameters.u.from=1e-300",
      "parameters.u.to=1.0000000000000002",
      "parameters.u.points=4",
      "parameters.w=[2, 1]",
      "parameters.w={from: 1, to: 2, points: 3}",
      "parameters.w={from: 1, to: 2, points: 3, scale: log}",
      "let.g=min(u, v)",
      "let.g=max(u, w)",
      "let.k=3",
      "tableau.A=[[g, k], [0, w]]",
      "tableau.b.1=0.4",
      "tableau.c=[0, 1]",
      "where=u > 0",
      "analyses.order.tolerance=1e-9",
      "analyses.order.when=u > 0",
      "analyses.linear=",
      "analyses.convergence.problem=advection",
      "analyses.convergence.grids.1=32",
      "analyses.convergence.dt=n",
      "analyses.convergence.initial=sine",
      "analyses.convergence.initial=x",
      "optimize={minimize: order}",
      "optimize.within=0.1",
      "optimize.where=u > 0",
  };
  Config *configs[COUNT_OF(changes)];
  for (size_t i = 0; i < COUNT_OF(changes); i++) {
    configs[i] = overridden(OVERRIDES(changes[i]));
    for (size_t j = 0; j < i; j++) {
      assert_string_not_equal(configs[i]->identity, configs[j]->identity);
    }
  }
  assert_same_survey(configs[0]->text, BASE);
  for (size_t i = 0; i < COUNT_OF(changes); i++) {
    config_free(configs[i]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_source_is_stored_as_it_is),
      cmocka_unit_test(an_override_changes_one_value),
      cmocka_unit_test(an_override_may_add_or_empty_a_key),
      cmocka_unit_test(escaped_characters_survive_in_the_stored_text),
      cmocka_unit_test(a_bad_override_is_named),
      cmocka_unit_test(every_change_of_meaning_changes_the_identity),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
