/* One real value for each point of a batch. */
#pragma once

#include <stddef.h>

/* Borrows its values. */
typedef struct {
  const double *values;
  size_t stride; /* 1; or 0 where all the points share values[0] */
} Column;

static inline double column_at(Column column, size_t point) {
  return column.values[point * column.stride];
}

/* The column of the points from `first` on. */
static inline Column column_from(Column column, size_t first) {
  return (Column){column.values + first * column.stride, column.stride};
}
