#include <math.h>
#include <string.h>

#include "base/checksum.h"
#include "base/json.h"
#include "base/number.h"
#include "base/random.h"
#include "base/ranges.h"
#include "base/suggest.h"
#include "support/check.h"

TEST(numbers_read_back_to_the_same_bits) {
  Random random = {1};
  for (int trial = 0; trial < 60000; trial++) {
    const uint64_t bits = random_bits(&random);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    if (trial % 3 > 0) {
      const double size = random_uniform(&random, -1, 1) * pow(10, random_uniform(&random, -8, 18));
      value = trial % 3 == 1 ? size : strtod(number_rounded(size, 1 + trial % 16).text, NULL);
    }
    assert_true(isnan(value) || has_same_bits(strtod(number_exact(value).text, NULL), value));
  }
}

TEST(numbers_are_as_short_as_people_write_them) {
  const char *const texts[] = {
      "0.1", "0.3",  "-2.5", "100", "1e-05", "0.0001", "1e+22",        "0.30000000000000004",
      "inf", "-inf", "nan",  "-0",  "0",     "1e+300", "123456789012", "0.3333333333333333"};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    assert_string_equal(number_exact(strtod(texts[i], NULL)).text, texts[i]);
  }
  assert_string_equal(number_exact(-NAN).text, "nan");
  assert_string_equal(number_count(1234567).text, "1,234,567");
  assert_string_equal(number_count(123).text, "123");
  assert_string_equal(number_bytes(999999).text, "1 MB");
  assert_string_equal(number_duration(119.7).text, "2 min 0 s");
}

TEST(json_keeps_text_and_special_values_apart) {
  Json json = {0};
  json_open_object(&json, NULL);
  json_string(&json, "a\"", "</script>\n\\");
  json_reals(&json, "x", (const double[]){INFINITY, -INFINITY, NAN, -0.0, 1.5}, 5);
  json_word(&json, "yes", "true");
  json_word(&json, "open", "unknown");
  json_close_object(&json);
  assert_string_equal(
      json.text.data,
      "{\"a\\\"\": \"\\u003c/script>\\u000a\\\\\", \"x\": [\"inf\", \"-inf\", null, -0.0, 1.5], "
      "\"yes\": true, \"open\": \"unknown\"}");
  free(json.text.data);
}

TEST(suggestions_are_near_or_absent) {
  Suggestion near = {.word = "contractivty"};
  Suggestion far = {.word = "zebra"};
  const char *const names[] = {"convergence", "contractivity", "bsi"};
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    suggestion_offer(&near, names[i]);
    suggestion_offer(&far, names[i]);
  }
  assert_string_equal(near.nearest, "contractivity");
  assert_null(far.nearest);
}

TEST(a_checksum_does_not_depend_on_the_cuts) {
  char bytes[5000];
  Random random = {2};
  for (size_t i = 0; i < sizeof bytes; i++) {
    bytes[i] = (char)random_bits(&random);
  }
  Checksum *checksum = checksum_new();
  for (size_t cut = 0; cut < sizeof bytes; cut += 617) {
    checksum_add(checksum, bytes, cut);
    checksum_add(checksum, bytes + cut, sizeof bytes - cut);
    assert_int_equal(checksum_take(checksum), checksum_bytes(bytes, sizeof bytes, 0));
  }
  checksum_free(checksum);
  assert_string_equal(digest_string("").text,
                      "99aa06d3014798d86001c324468d497f"); /* xxHash's own test vector */
}

enum { UNIVERSE = 300 };

static void assert_same_set(const RangeSet *set, const bool *members, bool value) {
  uint64_t size = 0;
  for (uint64_t point = 0; point < UNIVERSE; point++) {
    const size_t i = ranges_search(set, point);
    assert_int_equal(i < set->count && set->items[i].first <= point, members[point] == value);
    size += members[point] == value;
  }
  assert_int_equal(ranges_size(set), size);
  for (size_t i = 1; i < set->count; i++) {
    assert_true(set->items[i].first > range_end(set->items[i - 1]));
  }
}

TEST(range_sets_agree_with_a_list_of_members) {
  Random random = {3};
  for (int trial = 0; trial < 100; trial++) {
    bool members[UNIVERSE] = {0};
    RangeSet set = {0};
    for (int i = 0; i < trial; i++) {
      const Range range = {random_bits(&random) % (UNIVERSE - 8), random_bits(&random) % 9};
      ranges_add(&set, range);
      memset(members + range.first, true, range.count);
    }
    ranges_tidy(&set);
    assert_same_set(&set, members, true);
    RangeSet gaps = ranges_complement(&set, UNIVERSE);
    assert_same_set(&gaps, members, false);
    for (Range taken; (taken = ranges_take(&gaps, 1 + random_bits(&random) % 40)).count > 0;) {
      ranges_insert(&set, taken);
      memset(members + taken.first, true, taken.count);
      assert_same_set(&set, members, true);
    }
    assert_int_equal(ranges_size(&set), UNIVERSE);
    free(set.items);
    free(gaps.items);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(numbers_read_back_to_the_same_bits),
      cmocka_unit_test(numbers_are_as_short_as_people_write_them),
      cmocka_unit_test(json_keeps_text_and_special_values_apart),
      cmocka_unit_test(suggestions_are_near_or_absent),
      cmocka_unit_test(a_checksum_does_not_depend_on_the_cuts),
      cmocka_unit_test(range_sets_agree_with_a_list_of_members),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
