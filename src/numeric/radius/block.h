/* A few vectors' worth of listed points, and their values packed side by side. For *_lanes.c files. */
#pragma once

#include "base/column.h"
#include "base/memory.h"
#include "numeric/lanes.h"

enum { BLOCK_POINTS = 64, BLOCK_VECTORS = BLOCK_POINTS / LANES };

typedef struct {
  const uint32_t *points; /* rising */
  size_t count;
  size_t vectors;
  bool is_run; /* the points are consecutive and fill their vectors, so columns serve as they are */
} Block;

/* Vector g is at values + g * step. */
typedef struct {
  const double *values;
  size_t step;
} Packed;

/* The first points of a list that is not empty. */
LANES_INLINE Block block_of(const uint32_t *points, size_t count) {
  const size_t taken = smaller(count, BLOCK_POINTS);
  const bool is_run = taken % LANES == 0 && points[taken - 1] - points[0] == taken - 1;
  return (Block){points, taken, (taken + LANES - 1) / LANES, is_run};
}

/* The result may point into `spare`, which holds BLOCK_POINTS values. The last point fills spare lanes. */
LANES_INLINE Packed block_pack(const Block *block, Column column, double *spare) {
  if (column.stride == 0) {
    lanes_store(spare, lanes_all(column.values[0]));
    return (Packed){spare, 0};
  }
  if (block->is_run) {
    return (Packed){column.values + block->points[0], LANES};
  }
  for (size_t g = 0; g < block->vectors; g++) {
    Lanes x = {0};
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++) {
      x[lane] = column.values[block->points[smaller(g * LANES + lane, block->count - 1)]];
    }
    lanes_store(spare + g * LANES, x);
  }
  return (Packed){spare, LANES};
}

LANES_INLINE Lanes packed_at(Packed packed, size_t g) {
  return lanes_load(packed.values + g * packed.step);
}

/* Writes vector g to its points' places in `values`. */
LANES_INLINE void block_store(const Block *block, size_t g, Lanes x, double *values) {
  if (block->is_run) {
    lanes_store(values + block->points[0] + g * LANES, x);
    return;
  }
#pragma GCC unroll 8
  for (size_t lane = 0; lane < LANES; lane++) {
    values[block->points[smaller(g * LANES + lane, block->count - 1)]] = x[lane];
  }
}
