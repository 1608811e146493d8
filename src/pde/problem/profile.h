/* Initial data, as a function of place. */
#pragma once

#include <stdint.h>

#include "expr/expr.h"

typedef enum { INITIAL_BUMP, INITIAL_SINE, INITIAL_SPIKE, INITIAL_FORMULA, INITIAL_OWN } Initial;

/* Borrows what it points to. */
typedef struct {
  Initial kind;
  const Expr *formula; /* in the locals x and y, evaluated at this point of these slots */
  const Column *slots;
  size_t point;
} Profile;

typedef struct System System;

/* On the square, a named shape is the product of its values at x and at y. Between the nodes, the spike is
 * the hat function of the system's grid. INITIAL_OWN is the start of the equation's own exact solution. */
double profile_at(const Profile *profile, const System *system, double x, double y);
