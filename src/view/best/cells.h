/* How an atlas's points lie on a lattice, and where its box ends. */
#pragma once

#include "view/best/candidates.h"
#include "view/best/lattice.h"
#include "view/best/regions.h"

/* Borrows the config. */
typedef struct {
  const Config *config;
  Lattice lattice;
  int axes[MAX_PARAMETERS];    /* by parameter: its axis of the lattice, or -1 if it has one value */
  int columns[MAX_PARAMETERS]; /* by parameter: its column in the atlas */
} Cells;

/* Asks the candidates' scan for the columns that cells_of needs. Release with lattice_free. */
Cells cells_make(const Candidates *candidates);

static inline bool cells_are_points(const Cells *cells) {
  return cells->config->sample_points == 0;
}

/* The cell of point k of the chunk. */
uint64_t cells_of(const Cells *cells, const Chunk *chunk, size_t k);

/* The least and the greatest value of a grid's parameter at the indices from `first` to `last`. */
Bounds cells_span(const Parameter *parameter, uint64_t first, uint64_t last);

/* Judges, from the region's bounds, which ends of the box it touches. */
void cells_find_edges(const Cells *cells, Region *region);
