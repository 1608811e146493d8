/* Sorts points by their least weight. Most points of a survey end here. */
#include "numeric/radius/block.h"
#include "numeric/radius/kernels.h"

static void find_least_weights(const RadiusBatch *batch, const Block *block, Lanes *least) {
  double spare[BLOCK_POINTS];
  for (size_t g = 0; g < block->vectors; g++) {
    least[g] = lanes_all(INFINITY);
  }
  for (int i = 0; i < batch->stages; i++) {
    const Packed b = block_pack(block, batch->b[i], spare);
    for (size_t g = 0; g < block->vectors; g++) {
      least[g] = lanes_min(least[g], packed_at(b, g));
    }
  }
}

static void list_vector(const Block *block, size_t g, LaneMask is_positive, LaneMask is_other,
                        RadiusScreen *screen) {
  const uint32_t *points = block->points + g * LANES;
  const size_t count = smaller(block->count - g * LANES, LANES);
  if (count == LANES && !lanes_any(~is_positive)) {
    memcpy(screen->positive + screen->positive_count, points, LANES * sizeof *points);
    screen->positive_count += LANES;
    return;
  }
  for (size_t lane = 0; lane < count; lane++) {
    if (is_positive[lane]) {
      screen->positive[screen->positive_count++] = points[lane];
    } else if (is_other[lane]) {
      screen->other[screen->other_count++] = points[lane];
    }
  }
}

static void screen_block(const RadiusBatch *batch, Block block, RadiusScreen *screen) {
  Lanes least[BLOCK_VECTORS];
  double spare[BLOCK_POINTS];
  find_least_weights(batch, &block, least);
  const Packed tolerances = block_pack(&block, batch->tolerance, spare);
  double *const r = batch->r;
  double *const rho = batch->rho;
  for (size_t g = 0; g < block.vectors; g++) {
    block_store(&block, g, lanes_all(0), r);
    block_store(&block, g, lanes_all(-INFINITY), rho);
    const Lanes tolerance = packed_at(tolerances, g);
    const LaneMask is_valid = tolerance >= 0;
    const LaneMask is_open = ~(is_valid & (least[g] < -tolerance));
    if (lanes_any(is_open)) {
      list_vector(&block, g, is_valid & (least[g] > tolerance), is_open, screen);
    }
  }
}

void LANES_NAME(radius_screen)(const RadiusBatch *batch, const uint32_t *points, size_t count,
                               RadiusScreen *screen) {
  screen->positive_count = 0;
  screen->other_count = 0;
  for (size_t first = 0; first < count; first += BLOCK_POINTS) {
    screen_block(batch, block_of(points + first, count - first), screen);
  }
}
