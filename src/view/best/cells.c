#include "view/best/cells.h"

#include "base/memory.h"
#include "view/best/box.h"

/* Enough that a cell inside a region is seldom empty. */
#define SAMPLES_A_CELL 4.0
#define MOST_SAMPLE_CELLS 0x1p24

static uint64_t sample_cells_an_axis(const Config *config, int dimensions) {
  const double cells =
      fmin((double)config->sample_points / SAMPLES_A_CELL, MOST_SAMPLE_CELLS / config->member_count);
  return (uint64_t)fmax(1, floor(pow(cells + 0.5, 1.0 / dimensions)));
}

Cells cells_make(const Candidates *candidates) {
  const Config *config = candidates->objective->config;
  Cells cells = {.config = config};
  uint64_t lengths[MAX_PARAMETERS];
  int dimensions = 0;
  for (int p = 0; p < config->parameter_count; p++) {
    const Parameter *parameter = &config->parameters[p];
    const bool is_axis = cells_are_points(&cells) ? parameter->points > 1 : parameter_varies(parameter);
    cells.columns[p] = atlas_find(candidates->objective->atlas, parameter->name);
    cells.axes[p] = is_axis ? dimensions : -1;
    if (is_axis) {
      lengths[dimensions++] = parameter->points;
    }
    if (!cells_are_points(&cells)) {
      scan_want(candidates->scan, cells.columns[p]);
    }
  }
  for (int axis = 0; axis < dimensions && !cells_are_points(&cells); axis++) {
    lengths[axis] = sample_cells_an_axis(config, dimensions);
  }
  cells.lattice = lattice_make((uint64_t)config->member_count, lengths, dimensions);
  return cells;
}

uint64_t cells_of(const Cells *cells, const Chunk *chunk, size_t k) {
  const Config *config = cells->config;
  const Lattice *lattice = &cells->lattice;
  if (cells_are_points(cells)) {
    return chunk->first + k;
  }
  uint64_t cell = (chunk->first + k) / config->sample_points * lattice->layer_size;
  for (int p = 0; p < config->parameter_count; p++) {
    const int axis = cells->axes[p];
    if (axis >= 0) {
      const double value = chunk->columns[cells->columns[p]].values[k];
      const double place = parameter_fraction(&config->parameters[p], value) * (double)lattice->lengths[axis];
      cell += smaller((uint64_t)place, lattice->lengths[axis] - 1) * lattice->strides[axis];
    }
  }
  return cell;
}

Bounds cells_span(const Parameter *parameter, uint64_t first, uint64_t last) {
  /* A range is monotone, but a list may be in any order. */
  const uint64_t step = parameter->listed || last == first ? 1 : last - first;
  Bounds bounds = {.low = INFINITY, .high = -INFINITY};
  for (uint64_t index = first; index <= last; index += step) {
    double value = 0;
    parameter_values(parameter, index, 1, &value);
    bounds.low = fmin(bounds.low, value);
    bounds.high = fmax(bounds.high, value);
  }
  return bounds;
}

/* No sample lies on an end of the box, so half their usual spacing is near enough. */
static Bounds sampled_inner_box(const Cells *cells, const Parameter *parameter) {
  const double samples = (double)cells->config->sample_points;
  const double reach = fmin(0.5, fmax(2 / samples, 0.5 * pow(samples, -1.0 / cells->lattice.dimensions)));
  const double near_from = parameter_between(parameter, reach);
  const double near_to = parameter_between(parameter, 1 - reach);
  return (Bounds){.low = fmin(near_from, near_to), .high = fmax(near_from, near_to)};
}

void cells_find_edges(const Cells *cells, Region *region) {
  for (int p = 0; p < cells->config->parameter_count; p++) {
    const Parameter *parameter = &cells->config->parameters[p];
    if (!parameter_varies(parameter)) {
      continue;
    }
    const Bounds box = cells_are_points(cells) ? cells_span(parameter, 0, parameter->points - 1)
                                               : sampled_inner_box(cells, parameter);
    Bounds *bounds = &region->bounds[p];
    bounds->touches_low = bounds->low <= box.low;
    bounds->touches_high = bounds->high >= box.high;
    region->touches_edge = region->touches_edge || bounds->touches_low || bounds->touches_high;
  }
}
