/* A set of cells in a box of any dimension, one bit a cell, and its connected parts.
 *
 * Two cells touch if they are one step apart on at most three axes, so a ridge that runs along a diagonal
 * holds together. The box may be repeated in layers, which never touch. The last axis varies fastest. */
#pragma once

#include <stdbool.h>

#include "base/ranges.h"
#include "config/config.h"

typedef struct {
  int dimensions; /* at least 1 */
  uint64_t lengths[MAX_PARAMETERS];
  uint64_t strides[MAX_PARAMETERS];
  uint64_t layer_size;
  uint64_t cell_count;
  uint64_t marked; /* how many cells are in the set */
  uint64_t *bits;
  RangeSet front, next; /* working space */
} Lattice;

/* No cell is marked. With no dimension, a layer is one cell. */
Lattice lattice_make(uint64_t layers, const uint64_t *lengths, int dimensions);
void lattice_free(Lattice *lattice);

void lattice_mark(Lattice *lattice, uint64_t cell);

/* The first marked cell in [first, end), or `end`. */
uint64_t lattice_find(const Lattice *lattice, uint64_t first, uint64_t end);

static inline bool lattice_has(const Lattice *lattice, uint64_t cell) {
  return (lattice->bits[cell / 64] >> cell % 64 & 1) != 0;
}

static inline uint64_t lattice_index(const Lattice *lattice, uint64_t cell, int axis) {
  return cell / lattice->strides[axis] % lattice->lengths[axis];
}

/* Gets a run of cells along the last axis. */
typedef void RunVisitor(void *context, Range run);

/* Unmarks the connected part that holds a marked cell, and hands each of its runs to `visit`, if not NULL. */
void lattice_take(Lattice *lattice, uint64_t cell, RunVisitor *visit, void *context);
