/* Sets of points, held as ranges. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t first;
  uint64_t count;
} Range;

static inline uint64_t range_end(Range range) {
  return range.first + range.count;
}

/* Starts zeroed. Release with free(items). */
typedef struct {
  Range *items;
  size_t count;
  size_t capacity;
} RangeSet;

/* Leaves the set untidy. */
void ranges_add(RangeSet *set, Range range);

/* Sorts the ranges, and joins those that touch or overlap. The calls below need a tidy set. */
void ranges_tidy(RangeSet *set);

uint64_t ranges_size(const RangeSet *set);

/* The points below `end` that are not in the set. */
RangeSet ranges_complement(const RangeSet *set, uint64_t end);

/* The index of the first range that ends after `point`; the count if there is none. */
size_t ranges_search(const RangeSet *set, uint64_t point);

/* Removes up to `most` consecutive points from the low end. */
Range ranges_take(RangeSet *set, uint64_t most);

/* Adds a range that overlaps none of the set's, and keeps the set tidy. */
void ranges_insert(RangeSet *set, Range range);
