/* Parameters, names, methods, analyses and the goal. */
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/configs.h"

#define FAMILY "parameters: {a: {from: 0, to: 1, points: 3}}\ntableau: {A: [[a]], b: [1]}\n"
#define HEAT "problem: heat, grids: [8, 16], t_end: 0.01"

static const ConfigField *find_field(const Config *config, const char *name) {
  for (int i = 0; i < config->field_count; i++) {
    if (strcmp(config->fields[i].name, name) == 0) {
      return &config->fields[i];
    }
  }
  return NULL;
}

TEST(names_are_computed_after_those_that_they_read) {
  Config *config =
      config_from_text("parameters: {p: [half, 2], q: {from: -half, to: half, points: 2^2}}\n"
                       "let: {a: c + b, c: b*q, b: p + half, half: 1/2}\nmethods: [rk4, gauss(p)]",
                       NULL);
  assert_int_equal(config->point_count, 2 * 2 * 4);
  assert_true(config->parameters[0].listed[0] == 0.5 && config->parameters[1].from == -0.5);
  double values[7] = {0, 2, 3, NAN, NAN, NAN, NAN};
  Column slots[7];
  assert_int_equal(config->slot_count, 7);
  for (int i = 0; i < 7; i++) {
    slots[i] = (Column){&values[i], 0};
  }
  for (int i = 0; i < config->binding_count; i++) {
    values[config->bindings[i].slot] = expr_evaluate_at(config->bindings[i].expr, slots, 0, NULL);
  }
  assert_string_equal(config->bindings[3].name, "a");
  assert_true(values[config->bindings[3].slot] == 10);
  config_free(config);
}

TEST(mistakes_in_names) {
  assert_refused(FAMILY "let: {x: y, y: 1 + z, z: y}", NULL, "test.yaml:3:13:", "y -> z -> y");
  assert_refused(FAMILY "let: {x: x}", NULL, "test.yaml:3:7:", "cycle");
  assert_refused(FAMILY "let: {a: 1}", NULL, "test.yaml:3:7:", "clashes with a parameter");
  assert_refused(FAMILY "let: {r: 1}\nanalyses: contractivity", NULL,
                 "test.yaml:3:7:", "a field of contractivity");
  assert_refused(FAMILY "let: {x: r}\nanalyses: {contractivity: }", NULL,
                 "test.yaml:3:10:", "analyses below");
  assert_refused(FAMILY "let: {status: 1}", NULL, "test.yaml:3:7:", "part of the atlas");
  assert_refused(FAMILY "let:\n  x: 1\n  where: a > 0", NULL, "test.yaml:5:3:", "indented under 'let'");
  assert_refused(FAMILY "let: {pi: 3}", NULL, "test.yaml:3:7:", "cannot name");
  assert_refused(FAMILY "let: {b-2: 3}", NULL, "test.yaml:3:7:", "cannot name");
  assert_refused(FAMILY "let: {x: }", NULL, "test.yaml:3:", "here is nothing");
  assert_refused(FAMILY "name: a/b", NULL, "test.yaml:3:7:", "no slash");
  assert_refused(FAMILY "name: ..", NULL, "test.yaml:3:7:", "file's name");
  assert_refused(FAMILY "analysis: {}", NULL, "test.yaml:3:1:", "did you mean 'analyses'?");
  assert_refused(FAMILY "b: [1]", NULL, "test.yaml:3:1:", "under 'tableau:'");
  assert_refused(FAMILY "methods: [rk4]", NULL, "test.yaml:3:1:", "only one of");
  assert_refused("name: a", NULL, "test.yaml:1:1:", "needs one of");
}

TEST(mistakes_in_axes) {
  static const char *const cases[][2] = {
      {"{from: 0, to: 1, points: 3, scale: log}", "cross zero"},
      {"{from: -1, to: 1, points: 3, scale: log}", "cross zero"},
      {"{from: 1, to: 2, points: 3, scale: lg}", "did you mean 'log'?"},
      {"{from: 0, to: 1}", "needs 'points'"},
      {"{from: 0, to: 1, step: 0.1}", "choose from from, to, points, scale"},
      {"{from: 0, to: 1, points: 2.5}", "whole number"},
      {"{from: 0, to: 1, points: 0}", "at least 1"},
      {"{from: 0, to: 1, points: 1}", "both ends"},
      {"{from: 0, to: 1, points: 2.000}", "thousands"},
      {"{from: 0, to: 1, points: 2,000}", "thousands"},
      {"{from: 0, to: inf, points: 3}", "finite"},
      {"{from: 0, to: a, points: 3}", "must be a constant"},
      {"[1, 0/0]", "NaN"},
      {"[]", "no values"},
      {"", "no values"},
      {"0:0.1:1", "a range is"},
      {"[1, 2]\nsample: {points: 9}", "needs 'from' and 'to'"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = format_string("methods: rk4\nparameters:\n  a: %s\n", cases[i][0]);
    assert_refused(text, NULL, "test.yaml:3:", cases[i][1]);
    free(text);
  }
}

TEST(a_sample_replaces_the_grid) {
  Config *config =
      config_from_text("parameters: {a: {from: 0, to: 1, points: 5}, b: {from: 1, to: 9, scale: log}}\n"
                       "methods: [rk4, gauss(2)]\nsample: {points: 1e3, seed: 7}",
                       NULL);
  assert_true(config->sample_points == 1000 && config->sample_seed == 7 && config->point_count == 2000);
  assert_true(config->parameters[0].points == 0 && config->parameters[1].is_log);
  config_free(config);
  assert_refused("methods: rk4\nsample: {points: 9}", NULL, "test.yaml:2:9:", "needs parameters");
}

TEST(methods_get_labels) {
  Config *config =
      config_from_text("parameters: {s: [2, 3]}\nwhere: method != gauss(s+1)\n"
                       "methods: [RK4, Gauss( s + 1 ), rrk(1/2,2), {name: <my> own, A: [[1]], b: [1]},\n"
                       "  {alpha: s, beta: 1}]",
                       NULL);
  static const char *const labels[] = {"rk4", "gauss(s+1)", "rrk(1/2, 2)", "<my> own", "method5"};
  assert_true(config->has_method_axis && config->first_parameter_slot == 1 && config->point_count == 10);
  for (int i = 0; i < 5; i++) {
    assert_string_equal(config->members[i].name, labels[i]);
    assert_int_equal(config->members[i].kind, i == 2 || i == 4 ? METHOD_RRK : METHOD_TABLEAU);
  }
  assert_true(expr_evaluate_at(config->members[2].arguments[1], NULL, 0, NULL) == 2);
  config_free(config);
}

TEST(mistakes_in_methods) {
  assert_refused("methods: [rk4, gaus(2)]", NULL, "test.yaml:1:16:", "did you mean 'gauss'?");
  assert_refused("methods: [gauss]", NULL, "test.yaml:1:11:", "as in gauss(s)");
  assert_refused("methods: [rk4(2)]", NULL, "test.yaml:1:11:", "no arguments");
  assert_refused("methods: [gauss(99)]", NULL, "test.yaml:1:17:", "16");
  assert_refused("methods: [gauss(2.5)]", NULL, "test.yaml:1:17:", "gauss");
  assert_refused("methods: [rrk(1, zz)]", NULL, "test.yaml:1:18:", "unknown name 'zz'");
  assert_refused("methods: [rrk(0,5, 2)]", NULL, "test.yaml:1:11:", "decimal comma");
  assert_refused("methods: [gauss(2]", NULL, "test.yaml:1:16:", "never closed");
  assert_refused("methods: [gauss(2) rk4]", NULL, "test.yaml:1:20:", "nothing may follow");
  assert_refused("methods: [rk4, RK4]", NULL, "test.yaml:1:16:", "repeated");
  assert_refused("methods: []", NULL, "test.yaml:1:10:", "not 0");
  assert_refused("tableau: rk4", NULL, "test.yaml:1:10:", "methods: [rk4]");
  assert_refused("methods: [rk4, rrk(1/2, 2)]\nanalyses: [order, ssp]", NULL,
                 "test.yaml:2:19:", "does not apply");
}

TEST(labels_prefix_fields_and_levels_take_slots) {
  Config *config =
      config_from_text(FAMILY "analyses:\n  contractivity:\n"
                              "  heat: {type: Convergence, when: r > 1, dt: r*h, " HEAT "}\n"
                              "  order: {when: heat_errors_1 < 1 and heat_verdict == converges}\n"
                              "optimize: {minimize: heat_error, within: 1/10, where: order >= 2}",
                       NULL);
  const ConfigField *errors = find_field(config, "heat_errors");
  assert_true(errors->levels == 2 && errors->analysis == 1 && errors[1].slot == errors->slot + 2);
  assert_true(expr_reads_slot(config->analyses[2].when, errors->slot + 1));
  assert_true(expr_reads_slot(config->analyses[2].when, find_field(config, "heat_verdict")->slot));
  assert_null(find_field(config, "heat_observed_growth"));
  assert_int_equal(config->goal.slot, find_field(config, "heat_error")->slot);
  assert_true(config->goal.minimize && config->goal.within == 0.1);
  assert_string_equal(config->goal.where_text, "order >= 2");
  config_free(config);
}

TEST(mistakes_in_analyses) {
  static const char *const cases[][3] = {
      {"{contractivty: }", "12", "did you mean 'contractivity'?"},
      {"{mine: {tolerance: 1}}", "12", "needs a 'type'"},
      {"{mine: {type: ordre}}", "25", "did you mean 'order'?"},
      {"{my-own: {type: order}}", "12", "cannot name"},
      {"{order: , ORDER: }", "21", "repeated"},
      {"{order: {tolerence: 1}}", "20", "did you mean 'tolerance'?"},
      {"{order: {tolerance: 0/0}}", "31", "NaN"},
      {"{order: 4}", "19", "must be a map"},
      {"{order: {when: r > 1}, contractivity: }", "26", "analyses below"},
      {"{order: , stage: {type: order}}", "21", "clashes with a field of order"},
      {"{convergence: {dt: h}}", "12", "needs the setting"},
      {"{convergence: {problem: haet}}", "35", "did you mean 'heat'?"},
      {"{convergence: {initial: bumb, " HEAT "}}", "35", "did you mean 'bump'?"},
      {"{convergence: {grids: [8, a]}}", "37", "must be a constant"},
      {"{convergence: {dt: h, " HEAT "}, order: {when: errors > 1}}", "92", "errors_0 to errors_1"},
      {"{convergence: {dt: h, " HEAT "}}\nlet: {errors_1: 1}", "7", "clashes"},
      {"{heat: {type: convergence, dt: h, " HEAT "}}\nlet: {heat_level: 1}", "7", "clashes"},
      {"{convergence: {dt: h/2, " HEAT "}}\nlet: {h: 1}", "30", "meaning of its own"},
      {"{convergence: {initial: sine, dt: h, " HEAT "}}\nlet: {sine: 1}", "35", "meaning of its own"},
      {"contractivity\noptimize: {maximize: rh}", "22", "did you mean"},
      {"{convergence: {dt: h, " HEAT "}}\noptimize: {maximize: verdict}", "22", "no optimum"},
      {"{convergence: {dt: h, " HEAT "}}\noptimize: {minimize: errors}", "22", "errors_0 to errors_1"},
      {"order\noptimize: {maximize: order, minimize: order}", "29", "not both"},
      {"order\noptimize: {within: -1}", "20", "not negative"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char *text = format_string(FAMILY "analyses: %s", cases[i][0]);
    const bool is_next_line = strchr(cases[i][0], '\n') && !strstr(cases[i][2], "its own");
    char *place = format_string("test.yaml:%d:%s:", is_next_line ? 4 : 3, cases[i][1]);
    assert_refused(text, NULL, place, cases[i][2]);
    free(text);
    free(place);
  }
}

TEST(a_name_may_match_a_local_that_is_not_used) {
  config_free(
      config_from_text(FAMILY "let: {x: 2, n: 3}\nanalyses: {convergence: {dt: h/x, " HEAT "}}", NULL));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(names_are_computed_after_those_that_they_read),
      cmocka_unit_test(mistakes_in_names),
      cmocka_unit_test(mistakes_in_axes),
      cmocka_unit_test(a_sample_replaces_the_grid),
      cmocka_unit_test(methods_get_labels),
      cmocka_unit_test(mistakes_in_methods),
      cmocka_unit_test(labels_prefix_fields_and_levels_take_slots),
      cmocka_unit_test(mistakes_in_analyses),
      cmocka_unit_test(a_name_may_match_a_local_that_is_not_used),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
