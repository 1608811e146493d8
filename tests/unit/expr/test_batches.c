/* A value has the same bits from a batch, from one point and from folding, on every instruction set. */
#include <math.h>

#include "base/number.h"
#include "base/random.h"
#include "expr/expr.h"
#include "numeric/isa.h"
#include "support/check.h"

enum { SLOTS = 3, POINTS = 1531, EXPRESSIONS = 400, DEPTH = 4 };

static const ExprVariable VARIABLES[SLOTS] = {
    {.name = "x", .slot = 0}, {.name = "y", .slot = 1}, {.name = "z", .slot = 2}};

static size_t pick(Random *random, size_t count) {
  return random_bits(random) % count;
}

static double random_value(Random *random) {
  static const double special[] = {0, -0.0, 1, -1, 2, -3, 0.5, 1e-310, 1e300, INFINITY, -INFINITY, NAN, -NAN};
  return pick(random, 3) == 0 ? special[pick(random, COUNT_OF(special))] : random_uniform(random, -4, 4);
}

/* Each @ of a form is another expression. The leaves are the names, or else their values. */
static void write_expression(Random *random, int depth, const double *values, Text *text) {
  static const char *const forms[] = {
      "(@ + @)",  "(@ - @)",  "(@ * @)",   "(@ / @)",     "(-@)",      "(@^2)",    "(@^7)",
      "(@^-3)",   "(@^@)",    "(@ < @)",   "(@ <= @)",    "(@ > @)",   "(@ >= @)", "(@ == @)",
      "(@ != @)", "(not @)",  "(@ and @)", "(@ or @)",    "sqrt(@)",   "abs(@)",   "min(@, @)",
      "sin(@)",   "isnan(@)", "max(@, @)", "if(@, @, @)", "(0.1 * @)", "(3 / @)",  "(@ < @ <= @)"};
  if (depth == 0) {
    const size_t slot = pick(random, SLOTS);
    if (!values) {
      text_append(text, VARIABLES[slot].name);
    } else {
      text_printf(text, "(%s)", isnan(values[slot]) ? "0/0" : number_exact(values[slot]).text);
    }
    return;
  }
  for (const char *form = forms[pick(random, COUNT_OF(forms))]; *form; form++) {
    if (*form == '@') {
      write_expression(random, (int)pick(random, (size_t)depth), values, text);
    } else {
      text_append_bytes(text, form, 1);
    }
  }
}

static Expr *random_expression(uint64_t seed, const double *values) {
  Text text = {0};
  write_expression(&(Random){seed}, DEPTH, values, &text);
  ExprError error;
  Expr *expr = expr_compile(text.data, VARIABLES, SLOTS, &error);
  if (!expr) {
    fail_msg("%s: %s", text.data, error.message);
  }
  free(text.data);
  return expr;
}

static void check_batch(const Expr *expr, const Column *slots, size_t count) {
  double *buffer = allocate(count, sizeof(double));
  double *expected = allocate(count, sizeof(double));
  for (size_t point = 0; point < count; point++) {
    expected[point] = expr_evaluate_at(expr, slots, point, NULL);
  }
  bool varies = false;
  for (int slot = 0; slot < SLOTS; slot++) {
    varies = varies || (slots[slot].stride == 1 && expr_reads_slot(expr, slot));
  }
  for (Isa isa = 0; isa < ISA_COUNT; isa++) {
    if (isa_is_supported(isa)) {
      isa_select(isa);
      const Column result = expr_evaluate(expr, slots, count, buffer);
      assert_int_equal(result.stride, varies);
      for (size_t point = 0; point < count; point++) {
        assert_true(has_same_bits(column_at(result, point), expected[point]));
      }
    }
  }
  free(buffer);
  free(expected);
}

static double COLUMNS[SLOTS][POINTS];

static void fill_columns(Random *random) {
  for (size_t i = 0; i < (size_t)SLOTS * POINTS; i++) {
    COLUMNS[i / POINTS][i % POINTS] = random_value(random);
  }
}

TEST(batches_agree_with_single_points) {
  Random random = {1};
  fill_columns(&random);
  for (uint64_t seed = 0; seed < EXPRESSIONS; seed++) {
    const size_t first = pick(&random, POINTS);
    Column slots[SLOTS];
    for (int slot = 0; slot < SLOTS; slot++) {
      slots[slot] = (Column){COLUMNS[slot] + first, pick(&random, 3) > 0};
    }
    Expr *expr = random_expression(seed, NULL);
    check_batch(expr, slots, POINTS - first);
    expr_free(expr);
  }
}

TEST(folding_agrees_with_evaluation) {
  Random random = {2};
  for (uint64_t seed = 0; seed < EXPRESSIONS; seed++) {
    const double values[SLOTS] = {random_value(&random), random_value(&random), random_value(&random)};
    const Column slots[SLOTS] = {{&values[0], 0}, {&values[1], 0}, {&values[2], 0}};
    Expr *general = random_expression(seed, NULL);
    Expr *folded = random_expression(seed, values);
    assert_true(expr_is_constant(folded));
    assert_true(
        has_same_bits(expr_evaluate_at(folded, NULL, 0, NULL), expr_evaluate_at(general, slots, 0, NULL)));
    expr_free(general);
    expr_free(folded);
  }
}

TEST(a_deep_expression_is_evaluated_in_small_blocks) {
  enum { NESTING = 190 };
  fill_columns(&(Random){3});
  Text text = {0};
  for (int i = 0; i <= 2 * NESTING; i++) {
    text_append(&text, i < NESTING ? "x*y + z*x*(" : i == NESTING ? "y" : ")");
  }
  ExprError error;
  Expr *expr = expr_compile(text.data, VARIABLES, SLOTS, &error);
  assert_non_null(expr);
  check_batch(expr, (Column[]){{COLUMNS[0], 1}, {COLUMNS[1], 1}, {COLUMNS[2], 1}}, POINTS);
  expr_free(expr);
  free(text.data);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(batches_agree_with_single_points),
      cmocka_unit_test(folding_agrees_with_evaluation),
      cmocka_unit_test(a_deep_expression_is_evaluated_in_small_blocks),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
