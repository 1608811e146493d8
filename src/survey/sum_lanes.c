#include "survey/sum.h"

#include "numeric/lanes.h"

static void add_column(Column term, size_t count, double *sums) {
  size_t point = 0;
  if (term.stride == 0) {
    for (const Lanes value = lanes_all(term.values[0]); point + LANES <= count; point += LANES) {
      lanes_store(sums + point, lanes_load(sums + point) + value);
    }
  }
  for (; point + LANES <= count; point += LANES) {
    lanes_store(sums + point, lanes_load(sums + point) + lanes_load(term.values + point));
  }
  for (; point < count; point++) {
    sums[point] += column_at(term, point);
  }
}

void LANES_NAME(sum_columns)(const Column *terms, size_t term_count, size_t count, double *sums) {
  memset(sums, 0, count * sizeof(double));
  for (size_t i = 0; i < term_count; i++) {
    if (terms[i].stride != 0 || terms[i].values[0] != 0) {
      add_column(terms[i], count, sums);
    }
  }
}

bool LANES_NAME(all_within)(const double *values, size_t count, double low, double high) {
  LaneMask outside = (LaneMask)lanes_all(0);
  size_t point = 0;
  for (; point + LANES <= count; point += LANES) {
    const Lanes x = lanes_load(values + point);
    outside |= ~((x >= low) & (x <= high));
  }
  bool within = !lanes_any(outside);
  for (; point < count; point++) {
    within = within && values[point] >= low && values[point] <= high;
  }
  return within;
}
