/* Composite Gauss quadrature on [0, 1], refined until a solution built on it settles. */
#pragma once

#include "pde/problem/system.h"

enum { PANEL_NODES = 4 };

typedef struct {
  const System *system;
  const Profile *start;
  double t;
  double detail;      /* the panels that the integrand needs at the least, whatever the initial data */
  size_t most_panels; /* that are affordable */
} Integral;

/* Panel k runs from edges[k] to edges[k + 1]. Release `edges` with free(). */
typedef struct {
  double *edges;
  size_t count;
} Panels;

Panels panels_equal(size_t count);

/* Equal panels, bisected around each jump or kink that the initial data has along the line at `height`. */
Panels panels_fitted(const Integral *integral, size_t count, double height);

typedef struct {
  double place;
  double weight;
} GaussNode;

/* One of the PANEL_NODES nodes of an interval. */
GaussNode gauss_node(double from, double to, size_t node);

/* One of the PANEL_NODES * count nodes of all the panels. */
static inline GaussNode panels_node(Panels panels, size_t node) {
  const double *edge = &panels.edges[node / PANEL_NODES];
  return gauss_node(edge[0], edge[1], node % PANEL_NODES);
}

/* The integral of the initial data over an interval, by that rule, along the line at `height`. */
double gauss_area(const Integral *integral, double from, double to, double height);

/* Sets y to the solution that a rule gives, and returns the rounding error to expect in its entries. */
typedef double (*IntegralRule)(const Integral *integral, size_t panels, double *y);

/* Doubles the panels until y stops changing, or no more are affordable. Returns the last change, as an
 * estimate of y's largest error; inf if not even two rules are affordable. */
double quadrature_refine(const Integral *integral, IntegralRule rule, double *y);
