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

/* A formula may have a jump anywhere, and rules whose panels nest can misplace it alike and so agree. */
static size_t finer(const Integral *integral, size_t panels) {
  return 2 * panels + (integral->start->kind == INITIAL_FORMULA);
}

/* The spike's kinks fall between panels, and whatever the grid sees of a formula, the rule sees too. */
static size_t first_panels(const Integral *integral) {
  const Initial kind = integral->start->kind;
  const size_t n = (size_t)integral->system->n;
  const double detail = fmax(integral->detail, kind == INITIAL_FORMULA ? (double)n / PANEL_NODES : 0);
  size_t panels = kind == INITIAL_SPIKE ? n : FEWEST_PANELS;
  while ((double)panels < detail && panels <= integral->most_panels) {
    panels *= 2;
  }
  return panels;
}

double quadrature_refine(const Integral *integral, IntegralRule rule, double *y) {
  const size_t size = integral->system->size;
  size_t panels = first_panels(integral);
  if (finer(integral, panels) > integral->most_panels) {
    return INFINITY;
  }
  double *before = allocate(size, sizeof *before);
  double rounding = rule(integral, panels, y);
  double change = INFINITY;
  while (change > rounding && finer(integral, panels) <= integral->most_panels) {
    memcpy(before, y, size * sizeof *y);
    panels = finer(integral, panels);
    rounding = rule(integral, panels, y);
    change = largest_change(before, y, size);
  }
  free(before);
  return change;
}
