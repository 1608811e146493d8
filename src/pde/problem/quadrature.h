/* Composite Gauss quadrature on [0, 1], refined until a solution built on it settles. */
#pragma once

#include "pde/problem/system.h"

enum { PANEL_NODES = 4 };

/* A node of the rule with this many equal panels, and its weight. There are PANEL_NODES * panels. */
double quadrature_node(size_t panels, size_t node);
double quadrature_weight(size_t panels, size_t node);

typedef struct {
  const System *system;
  const Profile *start;
  double t;
  double detail;      /* the panels that the integrand needs at the least, whatever the initial data */
  size_t most_panels; /* that are affordable */
} Integral;

/* Sets y to the solution that a rule gives, and returns the rounding error to expect in its entries. */
typedef double (*IntegralRule)(const Integral *integral, size_t panels, double *y);

/* Doubles the panels until y stops changing, or no more are affordable. Returns the last change, as an
 * estimate of y's largest error; inf if not even two rules are affordable. */
double quadrature_refine(const Integral *integral, IntegralRule rule, double *y);
