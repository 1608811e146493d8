#include "pde/problem/quadrature.h"

#include "base/memory.h"

/* A multiple of 4, so that the bump's two kinks fall between panels. */
enum { FEWEST_PANELS = 64 };

static const double NODES[PANEL_NODES] = {0.069431844202973712, 0.33000947820757187, 0.66999052179242813,
                                          0.93056815579702629};
static const double WEIGHTS[PANEL_NODES] = {0.17392742256872693, 0.32607257743127307, 0.32607257743127307,
                                            0.17392742256872693};

double quadrature_node(size_t panels, size_t node) {
  const size_t panel = node / PANEL_NODES;
  return ((double)panel + NODES[node % PANEL_NODES]) / (double)panels;
}

double quadrature_weight(size_t panels, size_t node) {
  return WEIGHTS[node % PANEL_NODES] / (double)panels;
}

/* NaN if any difference is. */
static double largest_change(const double *before, const double *after, size_t size) {
  double largest = 0;
  for (size_t k = 0; k < size && !isnan(largest); k++) {
    const double change = fabs(after[k] - before[k]);
    largest = change <= largest ? largest : change;
  }
  return largest;
}

double quadrature_refine(const Integral *integral, IntegralRule rule, double *y) {
  const size_t size = integral->system->size;
  size_t panels = integral->start->shape == SHAPE_SPIKE ? (size_t)integral->system->n : FEWEST_PANELS;
  while ((double)panels < integral->detail && panels <= integral->most_panels) {
    panels *= 2;
  }
  if (2 * panels > integral->most_panels) {
    return INFINITY;
  }
  double *before = allocate(size, sizeof *before);
  double rounding = rule(integral, panels, y);
  double change = INFINITY;
  while (change > rounding && 2 * panels <= integral->most_panels) {
    memcpy(before, y, size * sizeof *y);
    panels *= 2;
    rounding = rule(integral, panels, y);
    change = largest_change(before, y, size);
  }
  free(before);
  return change;
}
