/* What the linear parts of the equations share, and a user's matrix. */
#include "pde/problem/system.h"

Stencil diffusion_stencil(const System *system) {
  const double scale = system->coefficient * ((double)system->n * (double)system->n);
  return (Stencil){.size = system->size, .left = scale, .right = scale};
}

void stencil_evaluate(const System *system, double t, double *y, double *f) {
  (void)t;
  const Stencil stencil = system->equation->stencil(system);
  kernels()->differences(&stencil, y, f);
}

void stencil_linearize(const System *system, const double *y, double *entries) {
  (void)y;
  const Stencil stencil = system->equation->stencil(system);
  for (size_t row = 0; row < system->size; row++, entries += LINE_ENTRIES) {
    entries[ENTRY_LEFT] = stencil.left;
    entries[ENTRY_DIAGONAL] = -(stencil.left + stencil.right);
    entries[ENTRY_RIGHT] = stencil.right;
  }
}

void constant_linearize(const System *system, const double *y, double *entries) {
  (void)y;
  for (size_t k = 0; k < system_entries(system); k++) {
    entries[k] = system->coefficient * system->pattern.values[k];
  }
}

static void multiply(const System *system, double t, double *y, double *f) {
  (void)t;
  const Pattern *pattern = &system->pattern;
  for (size_t row = 0; row < system->size; row++) {
    double sum = 0;
    for (PetscInt k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
      sum += pattern->values[k] * y[pattern->columns[k]];
    }
    f[row] = system->coefficient * sum;
  }
}

const Equation USER_MATRIX = {
    .domain = DOMAIN_INTERVAL,
    .is_linear = true,
    .evaluate = multiply,
    .linearize = constant_linearize,
};
