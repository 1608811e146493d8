/* A breadth-first fill over runs, so that only its front is held beside the bits. */
#include "view/best/lattice.h"

#include "base/memory.h"

enum { WORD_BITS = 64, MOST_AXES_APART = 3 };

Lattice lattice_make(uint64_t layers, const uint64_t *lengths, int dimensions) {
  Lattice lattice = {.dimensions = dimensions > 0 ? dimensions : 1, .layer_size = 1};
  for (int axis = lattice.dimensions - 1; axis >= 0; axis--) {
    lattice.lengths[axis] = dimensions > 0 ? lengths[axis] : 1;
    lattice.strides[axis] = lattice.layer_size;
    lattice.layer_size *= lattice.lengths[axis];
  }
  lattice.cell_count = layers * lattice.layer_size;
  lattice.bits = allocate(lattice.cell_count / WORD_BITS + 1, sizeof *lattice.bits);
  return lattice;
}

void lattice_free(Lattice *lattice) {
  free(lattice->bits);
  free(lattice->front.items);
  free(lattice->next.items);
}

void lattice_mark(Lattice *lattice, uint64_t cell) {
  lattice->marked += !lattice_has(lattice, cell);
  lattice->bits[cell / WORD_BITS] |= (uint64_t)1 << cell % WORD_BITS;
}

uint64_t lattice_find(const Lattice *lattice, uint64_t first, uint64_t end) {
  for (uint64_t cell = first; cell < end; cell += WORD_BITS - cell % WORD_BITS) {
    const uint64_t rest = lattice->bits[cell / WORD_BITS] >> cell % WORD_BITS;
    if (rest != 0) {
      return smaller(cell + (uint64_t)__builtin_ctzll(rest), end);
    }
  }
  return end;
}

static uint64_t row_length(const Lattice *lattice) {
  return lattice->lengths[lattice->dimensions - 1];
}

/* Moves the run around a marked cell from the set to the next front. `row` is its row's first cell. */
static void claim_run(Lattice *lattice, uint64_t row, uint64_t cell) {
  while (cell > row && lattice_has(lattice, cell - 1)) {
    cell--;
  }
  Range run = {cell, 0};
  for (; cell < row + row_length(lattice) && lattice_has(lattice, cell); cell++) {
    lattice->bits[cell / WORD_BITS] &= ~((uint64_t)1 << cell % WORD_BITS);
    run.count++;
  }
  lattice->marked -= run.count;
  RangeSet *next = &lattice->next;
  next->items = reserve(next->items, &next->capacity, next->count + 1, sizeof run);
  next->items[next->count++] = run;
}

/* A run, by its indices on each axis. */
typedef struct {
  uint64_t index[MAX_PARAMETERS];
  Range along; /* the last axis */
} Place;

static void claim_in_row(Lattice *lattice, uint64_t row, Range along, bool with_corners) {
  const uint64_t end = row + smaller(range_end(along) + with_corners, row_length(lattice));
  uint64_t cell = row + along.first - (with_corners && along.first > 0);
  while ((cell = lattice_find(lattice, cell, end)) < end) {
    claim_run(lattice, row, cell);
  }
}

/* Claims what touches the place in the rows that are up to `steps` steps from `row`, on axes from `axis`. */
static void claim_around(Lattice *lattice, const Place *place, uint64_t row, int axis, int steps) {
  for (; steps > 0 && axis < lattice->dimensions - 1; axis++) {
    const uint64_t stride = lattice->strides[axis];
    if (place->index[axis] > 0) {
      claim_in_row(lattice, row - stride, place->along, steps > 1);
      claim_around(lattice, place, row - stride, axis + 1, steps - 1);
    }
    if (place->index[axis] + 1 < lattice->lengths[axis]) {
      claim_in_row(lattice, row + stride, place->along, steps > 1);
      claim_around(lattice, place, row + stride, axis + 1, steps - 1);
    }
  }
}

static void spread(Lattice *lattice, Range run) {
  Place place = {.along = {run.first % row_length(lattice), run.count}};
  for (int axis = 0; axis < lattice->dimensions - 1; axis++) {
    place.index[axis] = lattice_index(lattice, run.first, axis);
  }
  claim_around(lattice, &place, run.first - place.along.first, 0, MOST_AXES_APART);
}

void lattice_take(Lattice *lattice, uint64_t cell, RunVisitor *visit, void *context) {
  claim_run(lattice, cell - cell % row_length(lattice), cell);
  while (lattice->next.count > 0) {
    const RangeSet front = lattice->next;
    lattice->next = lattice->front;
    lattice->next.count = 0;
    lattice->front = front;
    for (size_t k = 0; k < front.count; k++) {
      if (visit) {
        visit(context, front.items[k]);
      }
      spread(lattice, front.items[k]);
    }
  }
}
