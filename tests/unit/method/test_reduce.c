#include "method/reduce.h"
#include "support/check.h"
#include "support/methods.h"

TEST(a_stage_without_weight_stays_if_it_is_read) {
  const Method heun = method_named("heun3");
  assert_int_equal(method_used_stages(&heun, ZERO_TOLERANCE), 7);
}

TEST(unused_stages_go_even_if_they_read_each_other) {
  const double a[] = {1, 1, 1, 0, 0, 0.5, 1e-17, 0.25, 1, 1, 1, 1, 0, 0, 0, 0.125};
  Method method = method_of(4, a, (const double[]){0, 1, 1e-17, 0});
  assert_int_equal(method_used_stages(&method, 0), 15);
  method_reduce(&method, ZERO_TOLERANCE, &method);
  assert_int_equal(method.stages, 2);
  assert_memory_equal(method.a, ((const double[]){0.5, 0.25, 0, 0.125}), 4 * sizeof(double));
  assert_true(method.b[0] == 1 && method.b[1] == 0 && method.c[0] == 0.75 && method.c[1] == 0.125);
}

TEST(the_last_of_the_most_stages_counts) {
  const Method method = method_named("euler-substeps(64)");
  assert_true(method_used_stages(&method, 0) == UINT64_MAX);
}

TEST(shapes_are_told_apart) {
  const Method rk4 = method_named("rk4");
  const Method trapezoid = method_named("trapezoid");
  const Method gauss = method_named("gauss(2)");
  int order[MAX_STAGES];
  assert_true(method_is_explicit(&rk4) && method_is_diagonally_implicit(&rk4));
  assert_true(!method_is_explicit(&trapezoid) && method_is_diagonally_implicit(&trapezoid));
  assert_false(method_is_diagonally_implicit(&gauss) || method_triangular_order(&gauss, order));
}

TEST(a_shuffled_triangle_is_put_back) {
  enum { S = 9 };
  Random random = {1};
  const Method method = method_random(&random, S, SHAPE_DIAGONAL, -1);
  const Method shuffled = method_shuffled(&random, &method);
  int order[MAX_STAGES];
  assert_false(method_is_diagonally_implicit(&shuffled));
  assert_true(method_triangular_order(&shuffled, order));
  for (int i = 0; i < S; i++) {
    assert_true(shuffled.b[order[i]] == method.b[i]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_stage_without_weight_stays_if_it_is_read),
      cmocka_unit_test(unused_stages_go_even_if_they_read_each_other),
      cmocka_unit_test(the_last_of_the_most_stages_counts),
      cmocka_unit_test(shapes_are_told_apart),
      cmocka_unit_test(a_shuffled_triangle_is_put_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
