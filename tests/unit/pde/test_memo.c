#include <stdlib.h>

#include "pde/memo.h"
#include "support/check.h"

TEST(it_keeps_the_latest_results_in_bounded_memory) {
  Memo memo = {.key_length = 2, .result_length = 1};
  bool is_new = false;
  size_t capacity = 0;
  for (int k = 0; k < 6000; k++) {
    *memo_find(&memo, (double[]){1, k}, &is_new) = -k;
    assert_true(is_new);
    capacity = k == 2000 ? memo.capacity : capacity;
  }
  assert_int_equal(memo.capacity, capacity);
  for (int k = 5500; k < 6000; k++) {
    assert_true(*memo_find(&memo, (double[]){1, k}, &is_new) == -k);
    assert_false(is_new);
  }
  memo_find(&memo, (double[]){1, 0}, &is_new);
  assert_true(is_new);
  free(memo.entries);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(it_keeps_the_latest_results_in_bounded_memory)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
