/* Sums and bounds of columns. For this folder alone. */
#pragma once

#include "base/column.h"
#include "numeric/isa.h"

/* sums[p] = 0 + terms[0][p] + terms[1][p] + ..., added in that order. */
typedef void SumColumns(const Column *terms, size_t term_count, size_t count, double *sums);
LANES_DECLARE(SumColumns, sum_columns);

/* Whether every value lies in [low, high], as NaN does not. */
typedef bool AllWithin(const double *values, size_t count, double low, double high);
LANES_DECLARE(AllWithin, all_within);

static inline bool column_lies_within(Column column, size_t count, double low, double high) {
  return LANES_CHOOSE(all_within)(column.values, column.stride ? count : 1, low, high);
}
