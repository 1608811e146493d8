#include "pde/problem/quadrature.h"

#include "base/memory.h"

/* A multiple of 4, so that the bump's two kinks fall between panels. */
enum { FEWEST_PANELS = 64 };

static const double NODES[PANEL_NODES] = {0.069431844202973712, 0.33000947820757187, 0.66999052179242813,
                                          0.93056815579702629};
static const double WEIGHTS[PANEL_NODES] = {0.17392742256872693, 0.32607257743127307, 0.32607257743127307,
                                            0.17392742256872693};

/* Lobatto's rule has the same degree, and sees the ends of a panel, which Gauss's does not. */
enum { LOBATTO_COUNT = 5 };
static const double LOBATTO_NODES[LOBATTO_COUNT] = {0, 0.17267316464601143, 0.5, 0.82732683535398857, 1};
static const double LOBATTO_WEIGHTS[LOBATTO_COUNT] = {1.0 / 20, 49.0 / 180, 16.0 / 45, 49.0 / 180, 1.0 / 20};

/* A panel is rough if the two rules differ by this much of the data's size on it. */
static const double ROUGHNESS = 1e-8;
static const double NARROWEST_PANEL = 0x1p-50;
enum { MOST_BISECTIONS = 4096, DEEPEST = 64 };

GaussNode gauss_node(double from, double to, size_t node) {
  return (GaussNode){from + (to - from) * NODES[node], (to - from) * WEIGHTS[node]};
}

double gauss_area(const Integral *integral, double from, double to, double height) {
  double area = 0;
  for (size_t k = 0; k < PANEL_NODES; k++) {
    const GaussNode node = gauss_node(from, to, k);
    area += node.weight * profile_at(integral->start, integral->system, node.place, height);
  }
  return area;
}

static bool is_rough(const Integral *integral, double from, double to, double height) {
  double mean = 0;
  double largest = 0;
  for (size_t k = 0; k < LOBATTO_COUNT; k++) {
    const double value =
        profile_at(integral->start, integral->system, from + (to - from) * LOBATTO_NODES[k], height);
    mean += LOBATTO_WEIGHTS[k] * value;
    largest = fmax(largest, fabs(value));
  }
  return fabs(gauss_area(integral, from, to, height) / (to - from) - mean) > ROUGHNESS * largest;
}

Panels panels_equal(size_t count) {
  const Panels panels = {allocate(count + 1, sizeof(double)), count};
  for (size_t k = 0; k <= count; k++) {
    panels.edges[k] = (double)k / (double)count;
  }
  return panels;
}

Panels panels_fitted(const Integral *integral, size_t count, double height) {
  if (integral->start->kind != INITIAL_FORMULA) {
    return panels_equal(count);
  }
  Panels panels = {allocate(count + MOST_BISECTIONS + 1, sizeof(double)), 0};
  int bisections = 0;
  for (size_t k = 1; k <= count; k++) {
    double ends[DEEPEST] = {(double)k / (double)count}; /* of the pieces still to come, the next on top */
    for (int top = 0; top >= 0;) {
      const double from = panels.edges[panels.count];
      if (bisections < MOST_BISECTIONS && ends[top] - from > NARROWEST_PANEL &&
          is_rough(integral, from, ends[top], height)) {
        ends[top + 1] = (from + ends[top]) / 2;
        top++;
        bisections++;
      } else {
        panels.edges[++panels.count] = ends[top--];
      }
    }
  }
  return panels;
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

/* Rules whose panels nest can misplace alike a jump that no bisection has found, and so agree. */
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
